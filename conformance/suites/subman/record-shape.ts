import type { JsonObject } from "../../../runtime/base/json.js";
import type { Collection, Contract } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { fieldsOf, flatten, type SchemaObject, typesOf } from "../../../runtime/contract/schema.js";
import { findOperation } from "./api.js";

export interface Field {
  name: string;
  type: string | undefined;
  schema: SchemaObject;
  required: boolean;
  /** A sound server may refuse to set it, or derive its value. */
  doubtful: boolean;
}

export interface Link {
  name: string;
  isArray: boolean;
  /** The paths of the collections that it may point into. Empty for any. */
  targets: string[];
}

/** A field to try on a record that declares none but takes any. */
const spareField = "description";

/** The fields of a collection that a check can write without naming another record. */
export class RecordShape {
  /** The parts of the id and the foreign keys included. */
  readonly fields: Field[];
  /** The same without those, and with the surest to take a change first. */
  readonly plain: Field[];
  /** The plain fields that any sound server stores as they are given. */
  readonly sure: Field[];
  /** The names of the fields that take an array of free text. */
  readonly textLists: string[];
  /** The fields that name another record. */
  readonly links: Link[];

  constructor(contract: Contract, collection: Collection) {
    const { schemas } = contract;
    const content = findOperation(contract, collection, "create")?.body?.content ?? {};
    const views = [collection.record, preferredSchema(content)].map((schema) => flatten(schema, schemas));
    const required = views.flatMap((view) => view.required ?? []);
    const declared = fieldsOf(collection.record, schemas);
    const segments = collection.path.split("/");

    this.fields = [...declared]
      .filter(([name]) => name !== collection.id.field && !Object.hasOwn(collection.references, name))
      .filter(([name, schema]) => !schema.readOnly && (required.includes(name) || isPlain(schema)))
      .map(([name, schema]) => {
        const type = typesOf(schema, schemas).find((each) => each !== "null");
        // A field named after the collection or an ancestor tends to spell out that record's id.
        const doubtful = segments.includes(name) || type === "object" || schema.enum?.length === 1;
        return { name, type, schema, required: required.includes(name), doubtful };
      })
      .filter(({ type, required }) => required || type !== "array");
    const keys = [...collection.id.parts, ...Object.keys(collection.foreignKeys)];
    this.plain = this.fields.filter(({ name }) => !keys.includes(name)).sort((a, b) => rank(a) - rank(b));
    this.sure = this.plain.filter(({ doubtful, required, schema }) => !doubtful && (required || !schema.enum));
    this.textLists = [...declared]
      .filter(([name, schema]) => !Object.hasOwn(collection.references, name) && !schema.readOnly)
      .filter(([, { items }]) => typesOf(items, schemas).includes("string") && isPlain(flatten(items, schemas)))
      .map(([name]) => name);
    this.links = Object.entries(collection.references)
      .filter(([name]) => declared.has(name))
      .map(([name, targets]) => ({ name, targets, isArray: typesOf(declared.get(name), schemas).includes("array") }));
    if (this.plain.length === 0 && views[0]?.additionalProperties === true) {
      this.plain.push({ name: spareField, type: "string", schema: {}, required: false, doubtful: true });
    }
  }

  /** Enough fields that a body with only the changed one stands out. Optional choices may have effects, so stay unset. */
  sample(label: string): JsonObject {
    const filled = this.plain.filter((field) => field.required || (!field.doubtful && !field.schema.enum));
    return Object.fromEntries(filled.map((field) => [field.name, valueOf(field, label)]));
  }
}

/** A value for the field that is not `current`, as far as the field has another. `null` removes the field. */
export function valueOf({ type, schema }: Field, label: string, current?: unknown): unknown {
  if (schema.enum) return schema.enum.find((value) => value !== current) ?? null;
  if (type === "boolean") return current === false;
  if (type === "integer" || type === "number") return Number(current ?? schema.minimum ?? 0) + 1;
  if (type === "array") return [];
  return type === "object" ? { [spareField]: label } : label;
}

/** Secrets, dates and the like are left alone. */
function isPlain({ format, pattern, writeOnly }: SchemaObject): boolean {
  return format === undefined && pattern === undefined && !writeOnly;
}

function rank({ doubtful, type, schema }: Field): number {
  return (doubtful ? 2 : 0) + (type === "string" && !schema.enum ? 0 : 1);
}
