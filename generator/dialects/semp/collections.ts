import { pascalCase } from "../../../common/contract/words.js";
import { placeInApis } from "../../../common/dialects/semp/apis.js";
import { filterKeys } from "../../../runtime/base/json.js";
import type { Apis, Collection, IdRule, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { parameterNames, segmentsOf, shapeOf } from "../../../runtime/contract/path-template.js";
import { fieldsOf, flatten, type NamedSchemas, refTo, type Schema } from "../../../runtime/contract/schema.js";
import { nearestAbove } from "../../model/look-ups.js";
import type { Reading } from "../../model/reading.js";

const cursor = { parameter: "cursor", next: ["meta", "paging", "cursorQuery"], records: ["data"] };

/** One kind of object, as each API that has it describes it. Config comes first. */
interface ObjectType {
  path: string;
  views: Schema[];
}

/** One tree for the three APIs, with paths that have no API's prefix. */
export function sempCollections(operations: Operation[], apis: Apis, reading: Reading): Collection[] {
  const schemas = reading.registry.finish();
  const byRoute = new Map<string, Operation>();
  const types = new Map<string, ObjectType>();
  for (const operation of operations) {
    const { path } = placeInApis(operation.path, apis);
    const route = `${operation.method} ${shapeOf(path)}`;
    if (!byRoute.has(route)) byRoute.set(route, operation);
    const data = operation.method === "GET" ? dataOf(operation, schemas) : undefined;
    if (data === undefined) continue;
    if (flatten(data, schemas).type === "array") {
      operation.paging = { maxSize: maxSizeOf(operation, reading), cursor };
      continue;
    }
    const type = types.get(shapeOf(path)) ?? { path, views: [] };
    types.set(shapeOf(path), { ...type, views: [...type.views, data] });
  }

  const collections: Collection[] = [];
  const byItemShape = new Map<string, Collection>();
  const depthOf = ({ path }: ObjectType): number => segmentsOf(path).length;
  for (const { path: objectPath, views } of [...types.values()].sort((a, b) => depthOf(a) - depthOf(b))) {
    const ownIds = parameterNames(segmentsOf(objectPath).at(-1) ?? "");
    const isSingleton = ownIds.length === 0;
    const hasAttributes = views.some((view) => fieldsOf(view, schemas).size > 0);
    // What the API says of the caller is worked out for each request, not stored.
    if (objectPath.startsWith("/about/user") || (isSingleton && !hasAttributes)) continue;
    const path = isSingleton ? objectPath.replace(/^\/$/, "/broker") : objectPath.replace(/\/[^/]*$/, "");
    const named = (method: string, at: string): string | undefined => byRoute.get(`${method} ${shapeOf(at)}`)?.name;
    const collection: Collection = {
      path,
      itemPath: isSingleton ? `${path}/{_id}` : objectPath,
      segment: segmentsOf(path).at(-1) ?? "",
      parent: nearestAbove(shapeOf(path), byItemShape)?.path,
      record: mergedRecord(views, path, reading),
      id: idRule(ownIds),
      references: {},
      foreignKeys: {},
      operations: {
        ...(!isSingleton && { list: named("GET", path), create: named("POST", path) }),
        read: named("GET", objectPath),
        replace: named("PUT", objectPath),
        update: named("PATCH", objectPath),
        remove: named("DELETE", objectPath),
      },
      searches: [],
      envelopes: {},
      singleton: isSingleton ? objectPath : undefined,
    };
    collections.push(collection);
    byItemShape.set(shapeOf(collection.itemPath), collection);
  }
  return collections;
}

function dataOf({ responses }: Operation, schemas: NamedSchemas): Schema | undefined {
  return flatten(preferredSchema(responses[200]?.content), schemas).properties?.data;
}

function idRule(ownIds: string[]): IdRule {
  if (ownIds.length > 1) return { field: "id", parts: ownIds, separator: ",", syntax: "encoded-parts" };
  return { field: ownIds[0] ?? "id", parts: [], separator: "," };
}

/** The first API's attributes, and those that only the others have. */
function mergedRecord([first = true, ...others]: Schema[], path: string, { registry }: Reading): Schema {
  const schemas = registry.finish();
  const propertiesOf = (view: Schema): Record<string, Schema> => flatten(view, schemas).properties ?? {};
  const own = propertiesOf(first);
  const further = others.reduceRight<Record<string, Schema>>((all, view) => ({ ...all, ...propertiesOf(view) }), {});
  const properties = filterKeys(further, (name) => !Object.hasOwn(own, name));
  const name = (typeof first === "object" && first.$ref?.split("/").at(-1)) || pascalCase(path);
  const record = { allOf: [first], ...(Object.keys(properties).length > 0 && { type: "object", properties }) };
  return refTo(registry.add(`Stored${name}`, { ...record, unevaluatedProperties: false }));
}

/** The vendor gives it only in prose (S38). */
function maxSizeOf({ path, method }: Operation, { openapi }: Reading): number | undefined {
  const source = openapi.root.at(["paths", path, method.toLowerCase()]);
  const stated = /maximum number of objects\D*(\d+)/i.exec(source.get("description").optionalText() ?? "")?.[1];
  return Number(source.get("x-maxCount").value ?? stated) || undefined;
}
