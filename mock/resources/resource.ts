import type { Collection, Contract } from "../../runtime/contract/contract.js";
import type { DirectorySchema } from "../../runtime/contract/directory-schema.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import {
  fieldsOf,
  mapSubschemas,
  refName,
  type NamedSchemas,
  type Schema,
  type SchemaObject,
  typesOf,
} from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { describeViolation } from "../../runtime/validation/violation.js";
import { coerce } from "../../runtime/server/coerce.js";
import { foldCase, type Rdn, rdnOf } from "../directory/dn.js";
import type { Attributes } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import { IdCodec } from "./id-codec.js";

/** One kind of collection, with what the mock works out about it once. */
export class Resource {
  readonly children: Resource[] = [];
  readonly containerRdn: Rdn;
  readonly ids: IdCodec;
  readonly fields: Map<string, SchemaObject>;
  /** The id and the fields that it encodes. */
  readonly identityFields: string[];
  readonly readOnlyFields: string[];
  readonly referenceFields: string[];
  /** Those that are, or hold, a password or a write-only value. */
  readonly secretFields: string[];
  readonly schemas: NamedSchemas;
  readonly #itemParameter: Schema;

  constructor(
    readonly collection: Collection,
    readonly parent: Resource | undefined,
    { schemas, operations }: Contract,
    directorySchema: DirectorySchema,
  ) {
    const { id, record, segment, itemPath } = collection;
    this.schemas = schemas;
    this.containerRdn = rdnOf(["ou", segment, foldCase(segment)]);
    this.fields = fieldsOf(record, schemas);
    this.identityFields = [id.field, ...id.parts];
    this.readOnlyFields = [...this.fields].filter(([, schema]) => schema.readOnly).map(([name]) => name);
    this.referenceFields = Object.keys(collection.references);
    this.secretFields = [...this.fields]
      .filter(([, schema]) => holdsSecret(schema, schemas, new Set()))
      .map(([name]) => name);
    const parts = id.parts.map((field) => ({
      field,
      attribute: directorySchema.attributes.get(field)?.name ?? field,
      isInteger: typesOf(this.fields.get(field), schemas).includes("integer"),
    }));
    this.ids = new IdCodec(id, parts);
    const { parameters = [] } = operations.find(({ path }) => path === itemPath) ?? {};
    const itemName = parameterNames(itemPath).at(-1);
    this.#itemParameter = parameters.find((each) => each.in === "path" && each.name === itemName)?.schema ?? true;
    parent?.children.push(this);
  }

  idOf(attributes: Attributes): string {
    return String(attributes[this.collection.id.field]);
  }

  /** Refuses a whole record that the contract does not allow, or whose own URL it would refuse. */
  validate(record: Attributes): void {
    const validator = Validator.for(this.schemas, "request");
    const violation = validator.check(this.collection.record, record);
    if (violation) throw new Refusal("invalid", describeViolation("", violation), violation.path, violation.keyword);

    const { field } = this.collection.id;
    const inUrl = validator.check(
      this.#itemParameter,
      coerce(this.idOf(record), typesOf(this.#itemParameter, this.schemas)),
    );
    if (inUrl) throw new Refusal("invalid", describeViolation(field, inUrl), [field]);
  }
}

function holdsSecret(schema: Schema | undefined, schemas: NamedSchemas, seen: Set<Schema>): boolean {
  if (typeof schema !== "object" || seen.has(schema)) return false;
  seen.add(schema);
  const parts = [schema.$ref === undefined ? undefined : schemas[refName(schema.$ref)]];
  mapSubschemas(schema, (part) => (parts.push(part), part));
  return (
    schema.writeOnly === true || schema.format === "password" || parts.some((part) => holdsSecret(part, schemas, seen))
  );
}
