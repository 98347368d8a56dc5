import { placeInApis } from "../../../common/dialects/semp/apis.js";
import type { ApiName, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { parameterNames, segmentsOf, shapeOf } from "../../../runtime/contract/path-template.js";
import { fieldsOf, flatten, type SchemaObject } from "../../../runtime/contract/schema.js";
import type { Resource } from "../../state/resources/resource.js";
import type { ResourceTree } from "../../state/resources/resource-tree.js";
import { type AttributeMap, attributesOf } from "./attribute.js";

/** What one operation is about, worked out when it is first called. */
export class Route {
  readonly api: ApiName;
  /** Without the API's prefix. */
  readonly path: string;
  /** How many of a URL's segments come before `path`. */
  readonly baseLength: number;
  readonly pathNames: string[];
  /** Where the object, or the objects listed, are stored. An action and what is said of the caller have none. */
  readonly resource: Resource | undefined;
  /** The nearest kind of object above. */
  readonly owner: Resource | undefined;
  readonly isOnCollection: boolean;
  readonly isAction: boolean;
  /** The object as this API has it, or an action's arguments. */
  readonly schema: SchemaObject;
  readonly attributes: AttributeMap;
  /** The object as it is stored, with the attributes of all three APIs. */
  readonly stored: AttributeMap;
  readonly linkNames: string[] | undefined;
  /** The child collections that an answer counts (S15). */
  readonly counted: AttributeMap | undefined;

  constructor(
    readonly operation: Operation,
    { contract, resources }: ResourceTree,
  ) {
    const { schemas } = contract;
    ({ api: this.api, path: this.path } = placeInApis(operation.path, contract.apis ?? {}));
    this.baseLength = segmentsOf(contract.basePath + operation.path).length - segmentsOf(this.path).length;
    this.pathNames = parameterNames(this.path);
    this.isOnCollection = operation.paging !== undefined || operation.method === "POST";
    const shape = shapeOf(this.path);
    this.resource = resources.find(
      ({ collection: { singleton, path, itemPath } }) =>
        shapeOf(singleton ?? (this.isOnCollection ? path : itemPath)) === shape,
    );
    this.owner = resources.findLast(({ collection }) => shape.startsWith(`${shapeOf(collection.itemPath)}/`));
    this.isAction = !this.resource && operation.method !== "GET";

    const envelope = fieldsOf(preferredSchema(operation.responses[200]?.content), schemas);
    const part = (name: string): SchemaObject | undefined =>
      operation.paging && envelope.has(name) ? flatten(envelope.get(name)?.items, schemas) : envelope.get(name);
    const [links, collections] = [part("links"), part("collections")];
    const record = flatten(this.resource?.collection.record, schemas);
    this.schema = operation.body ? flatten(preferredSchema(operation.body.content), schemas) : (part("data") ?? record);
    this.attributes = attributesOf(this.schema, schemas);
    this.stored = attributesOf(record, schemas);
    this.linkNames = links && Object.keys(links.properties ?? {});
    this.counted = collections && attributesOf(collections, schemas);
  }
}
