import type { DirectorySchema } from "../../../common/contract/directory-schema.js";
import { schemaInside } from "../../../common/contract/envelope.js";
import { canHoldId } from "../../../common/contract/ids.js";
import { parseExactNumber } from "../../../runtime/base/exact-json.js";
import { filterKeys, getOwn } from "../../../runtime/base/json.js";
import type { Collection, Contract } from "../../../runtime/contract/contract.js";
import { parameterNames, segmentsOf } from "../../../runtime/contract/path-template.js";
import {
  allFieldsOf,
  fieldsOf,
  flatten,
  type NamedSchemas,
  type Schema,
  type SchemaObject,
  typesOf,
} from "../../../runtime/contract/schema.js";
import { Validator } from "../../../runtime/validation/validator.js";
import { describeViolation, type Violation } from "../../../runtime/validation/violation.js";
import { ValueDecoder } from "../../../runtime/wire/decode-value.js";
import { foldCase } from "../directory/dn.js";
import type { Attributes } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import { holdsSecret } from "./holds-secret.js";
import { IdCodec } from "./id-codec.js";
import { mapReferences } from "./references.js";

/** A record that breaks the schema of its collection, or of its URL. */
export class Misfit extends Refusal {}

/** One kind of collection, with what the mock works out about it once. */
export class Resource {
  readonly children: Resource[] = [];
  /** The path between the parent's item and this collection. It may have several segments, and parameters. */
  readonly template: string;
  /** Whether that path has none, so that each parent has exactly one such collection. */
  readonly isFixed: boolean;
  readonly idSchema: Schema;
  readonly itemParameter: Schema;
  readonly ids: IdCodec;
  readonly fields: Map<string, SchemaObject>;
  /** The id and the fields that it encodes. */
  readonly identityFields: string[];
  readonly readOnlyFields: string[];
  readonly referenceFields: string[];
  /** Those that are, or hold, a password or a write-only value. */
  readonly secretFields: string[];
  readonly schemas: NamedSchemas;
  /** Whether its last segment tells it from its siblings. */
  readonly #hasOwnSegment: boolean;
  /** Whether the container of another collection has the name that its path would give it. */
  readonly #sharesName: boolean;
  /** Whether the record has a field that can hold its id. One of that name may be a list or an object. */
  readonly #showsId: boolean;

  constructor(
    readonly collection: Collection,
    readonly parent: Resource | undefined,
    { schemas, operations, collections }: Contract,
    directorySchema: DirectorySchema,
  ) {
    const { id, record, segment, itemPath } = collection;
    this.schemas = schemas;
    this.template = `/${segmentsOf(collection.path)
      .slice(segmentsOf(parent?.collection.itemPath ?? "").length)
      .join("/")}`;
    this.isFixed = parameterNames(this.template).length === 0;
    // An added collection must not change the name of another's container.
    const namesakes = collections.filter(
      (each) => !each.isAdded && each.parent === collection.parent && foldCase(each.segment) === foldCase(segment),
    );
    this.#hasOwnSegment = this.isFixed && !collection.isAdded && namesakes.length === 1;
    this.#sharesName = collection.isAdded === true && namesakes.length > 0 && this.template === `/${segment}`;
    const declared = allFieldsOf(record, schemas);
    this.fields = new Map([...declared].map(([name, field]) => [name, flatten(field, schemas)]));
    this.identityFields = [id.field, ...id.parts];
    this.readOnlyFields = [...this.fields].filter(([, schema]) => schema.readOnly).map(([name]) => name);
    this.referenceFields = Object.keys(collection.references);
    // A password is often declared only where it is sent in.
    const submitted = operations.flatMap(({ name, body }) => {
      const keys = getOwn(collection.envelopes, name)?.request;
      return keys
        ? Object.values(body?.content ?? {}).flatMap((schema) => [
            ...fieldsOf(schemaInside(schema, keys, schemas), schemas),
          ])
        : [];
    });
    this.secretFields = [...this.fields, ...submitted]
      .filter(([, schema]) => holdsSecret(schema, schemas))
      .map(([name]) => name);
    const parts = id.parts.map((field) => ({
      field,
      attribute: directorySchema.attributes.get(field)?.name ?? field,
      isInteger: typesOf(this.fields.get(field), schemas).includes("integer"),
    }));
    this.#showsId = declared.has(id.field) && canHoldId(declared.get(id.field), schemas);
    // A full resource name is stored as its last segment.
    this.idSchema = (this.#showsId && !(id.fullName && typesOf(declared.get(id.field), schemas).includes("string"))
      ? declared.get(id.field)
      : undefined) ?? { type: "string" };
    const idTypes = typesOf(this.idSchema, schemas);
    this.ids = new IdCodec(
      id,
      parts,
      // Of a union, text stays text where that is allowed.
      (text) =>
        (idTypes.includes("integer") || idTypes.includes("number")) &&
        (!idTypes.includes("string") ||
          (String(parseExactNumber(text)) === text &&
            Validator.for(schemas, "request").check(this.idSchema, text) !== undefined)),
    );
    const { parameters = [] } = operations.find(({ path }) => path === itemPath || path === `${itemPath}/`) ?? {};
    const itemName = this.ids.pathLength === 1 ? parameterNames(itemPath).at(-1) : undefined;
    this.itemParameter = parameters.find((each) => each.in === "path" && each.name === itemName)?.schema ?? true;
    parent?.children.push(this);
  }

  idOf(attributes: Attributes): string {
    return String(attributes[this.collection.id.field]);
  }

  /** The `ou` of a container, given its `template` filled in. */
  containerName(relativePath: string): string {
    return this.#hasOwnSegment ? this.collection.segment : relativePath.slice(this.#sharesName ? 0 : 1);
  }

  allowsId(id: string): boolean {
    return !this.#checkId(this.idSchema, id) && !this.#checkId(this.itemParameter, id);
  }

  /** Refuses a whole record that the contract does not allow, or whose own URL it would refuse. */
  validate(record: Attributes): void {
    const { field } = this.collection.id;
    // A client sees a reference as a URL, and never sees an id that the record does not declare.
    const own = this.#showsId ? record : filterKeys(record, (name) => name !== field);
    const shown =
      this.referenceFields.length === 0
        ? own
        : mapReferences(this, own, (path) => (path.startsWith("/") ? `http://localhost${path}` : path));
    const violation = Validator.for(this.schemas, "request").check(this.collection.record, shown);
    const isOfFullName = this.collection.id.fullName !== undefined && violation?.path[0] === field;
    if (violation && !isOfFullName)
      throw new Misfit("invalid", describeViolation("", violation), violation.path, violation.keyword);
    const inUrl = this.#checkId(this.itemParameter, this.idOf(record));
    if (inUrl) throw new Misfit("invalid", describeViolation(field, inUrl), [field]);
  }

  #checkId(schema: Schema, id: string): Violation | undefined {
    return Validator.for(this.schemas, "request").check(
      schema,
      new ValueDecoder(this.schemas, "request").decode(id, schema),
    );
  }
}
