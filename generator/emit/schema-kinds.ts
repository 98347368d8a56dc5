import { getOwn } from "../../runtime/base/json.js";
import {
  jsonTypeOf,
  type NamedSchemas,
  refName,
  type Schema,
  type SchemaObject,
} from "../../runtime/contract/schema.js";

/** JSON types, where an integer is a number. Undefined is all of them. */
export type Kinds = readonly string[] | undefined;

export function commonKinds(left: Kinds, right: Kinds): Kinds {
  return left && right ? left.filter((kind) => right.includes(kind)) : (left ?? right);
}

export function declaredKinds({ type }: SchemaObject): Kinds {
  return type === undefined
    ? undefined
    : [...new Set([type].flat().map((each) => (each === "integer" ? "number" : each)))];
}

/** The values that `const`, `enum` and `type` leave, if the schema lists any. */
export function listedValues(schema: SchemaObject): unknown[] | undefined {
  const isListed = (value: unknown): boolean =>
    schema.enum?.some((each) => JSON.stringify(each) === JSON.stringify(value)) ?? true;
  const values = "const" in schema ? [schema.const].filter(isListed) : schema.enum;
  const kinds = declaredKinds(schema);
  return kinds ? values?.filter((value) => kinds.includes(jsonTypeOf(value))) : values;
}

/** A schema that speaks of fields and names no type is taken to mean an object. */
export function speaksOfFields(schema: SchemaObject): boolean {
  const {
    properties = {},
    patternProperties = {},
    required = [],
    additionalProperties,
    unevaluatedProperties,
  } = schema;
  const hasAny = [properties, patternProperties as object, required].some((each) => Object.keys(each).length > 0);
  return hasAny || Boolean(additionalProperties) || typeof unevaluatedProperties === "object";
}

/** Which JSON types the schemas of a contract allow. */
export class SchemaKinds {
  readonly #allowed = new WeakMap<SchemaObject, Kinds>();
  readonly #assumed = new WeakMap<SchemaObject, Kinds>();

  constructor(private readonly schemas: NamedSchemas) {}

  /** By the validator. */
  allowed(schema: Schema): Kinds {
    return this.#kinds(schema, this.#allowed);
  }

  /** By the schema's type, when nothing around it says more. */
  typed(schema: Schema): Kinds {
    return this.allowed(schema) ?? this.#kinds(schema, this.#assumed);
  }

  #kinds(schema: Schema, known: WeakMap<SchemaObject, Kinds>): Kinds {
    if (typeof schema === "boolean") return schema ? undefined : [];
    if (known.has(schema)) return known.get(schema);
    const isAssuming = known === this.#assumed;
    const kindsOf = (part: Schema): Kinds => (isAssuming ? this.typed(part) : this.allowed(part));
    const ofUnion = (branches: Schema[] | undefined): Kinds => {
      const each = branches?.map(kindsOf);
      return each?.every((kinds) => kinds !== undefined) ? [...new Set(each.flat())] : undefined;
    };
    const kinds = [
      listedValues(schema)?.map(jsonTypeOf) ?? declaredKinds(schema),
      isAssuming && speaksOfFields(schema) ? ["object"] : undefined,
      schema.$ref === undefined ? undefined : kindsOf(getOwn(this.schemas, refName(schema.$ref)) ?? true),
      ...(schema.allOf ?? []).map(kindsOf),
      ofUnion(schema.anyOf),
      ofUnion(schema.oneOf),
    ].reduce(commonKinds);
    known.set(schema, kinds && [...new Set(kinds)]);
    return known.get(schema);
  }
}
