import { memoizeByObject } from "../../runtime/base/memoize.js";
import type { Schema, SchemaObject } from "../../runtime/contract/schema.js";
import type { SchemaReader } from "./schema-reader.js";

export interface FieldPlan {
  name: string;
  schema: Schema;
  isRequired: boolean;
  /** Whether a text or a number goes in as it is, unless it turns out not to fit. */
  isPlain?: boolean;
}

/** What fitting a value to a schema needs to know of it, on one side. */
export interface FitPlan {
  flat: SchemaObject;
  branches: Schema[];
  /** A schema with fields and no type allows text, and means an object. */
  meansObject: boolean;
  declared: Set<string>;
  /** Those that have a place on this side. */
  fields: FieldPlan[];
  undeclaredRequired: FieldPlan[];
  /** The schema of any other field. Undefined where those are dropped. */
  others: Schema | undefined;
}

const plansOf = memoizeByObject<SchemaReader, WeakMap<SchemaObject, FitPlan>>(() => new WeakMap());
const anything: SchemaObject = {};

export function planOf(schema: Schema, reader: SchemaReader): FitPlan {
  const [plans, key] = [plansOf(reader), typeof schema === "object" ? schema : anything];
  let plan = plans.get(key);
  if (!plan) plans.set(key, (plan = newPlan(key, reader)));
  return plan;
}

function newPlan(schema: SchemaObject, reader: SchemaReader): FitPlan {
  const flat = reader.flat(schema);
  const { properties = {}, required = [], additionalProperties, unevaluatedProperties, patternProperties } = flat;
  const declared = new Set(Object.keys(properties));
  // A field that only the request declares, such as a password, is kept but not sent back.
  const isOpen = reader.side === "stored" || declared.size === 0 || patternProperties !== undefined;
  const others = additionalProperties ?? (unevaluatedProperties as Schema | undefined) ?? isOpen;
  const planned = (fields: [string, Schema][]): FieldPlan[] =>
    fields
      .filter(([, field]) => !reader.omits(field))
      .map(([name, field]) => ({
        name,
        schema: field,
        isRequired: required.includes(name),
        isPlain: reader.branches(field).length === 0 && !meansObject(reader.flat(field)),
      }));
  return {
    flat,
    branches: reader.branches(schema),
    meansObject: meansObject(flat),
    declared,
    fields: planned(Object.entries(properties)),
    undeclaredRequired: planned(
      [...new Set(required)].filter((name) => !declared.has(name)).map((name) => [name, others || true]),
    ),
    others: reader.omits(others) ? undefined : others,
  };
}

function meansObject({ properties, type }: SchemaObject): boolean {
  return properties !== undefined && type === undefined;
}
