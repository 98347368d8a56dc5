import { memoizeByObject } from "../../runtime/base/memoize.js";
import { flatten, type NamedSchemas, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import type { Violation } from "../../runtime/validation/violation.js";

/** `stored` is a record as a server keeps it: with both read-only and write-only fields. */
export type Side = "request" | "response" | "stored";

/** Reads schemas for one side. It gives the same objects every time, so that each is compiled only once. */
export class SchemaReader {
  static readonly #shared = memoizeByObject<NamedSchemas, Partial<Record<Side, SchemaReader>>>(() => ({}));

  /** For a finished contract, so that all the worlds of a mock work each schema out once. */
  static for(schemas: NamedSchemas, side: Side): SchemaReader {
    return (SchemaReader.#shared(schemas)[side] ??= new SchemaReader(schemas, side));
  }

  readonly #flat = new WeakMap<object, SchemaObject>();
  readonly #branches = new WeakMap<object, Schema[]>();

  constructor(
    readonly schemas: NamedSchemas,
    readonly side: Side,
  ) {}

  flat(schema: Schema | undefined): SchemaObject {
    if (typeof schema !== "object") return {};
    let flat = this.#flat.get(schema);
    if (!flat) this.#flat.set(schema, (flat = flatten(schema, this.schemas)));
    return flat;
  }

  /** A union's branches, each with what the union says of all of them. Empty for any other schema. */
  branches(schema: Schema): Schema[] {
    const flat = this.flat(schema);
    let branches = this.#branches.get(flat);
    if (!branches) {
      const { oneOf, anyOf, ...common } = flat;
      const rest = oneOf && anyOf ? { ...common, anyOf } : common;
      branches = (oneOf ?? anyOf ?? []).map((branch) => ({ allOf: [rest, branch] }));
      this.#branches.set(flat, branches);
    }
    return branches;
  }

  accepts(schema: Schema, value: unknown): boolean {
    return !this.violation(schema, value);
  }

  violation(schema: Schema, value: unknown): Violation | undefined {
    const { schemas, side } = this;
    if (side !== "stored") return Validator.for(schemas, side).check(schema, value);
    return (
      Validator.for(schemas, "request").check(schema, value) ?? Validator.for(schemas, "response").check(schema, value)
    );
  }

  /** Whether a value would do, if only it had all its required fields. */
  nearlyAccepts(schema: Schema, value: unknown): boolean {
    return !Validator.for(this.schemas, "partial").check(schema, value);
  }

  /** Whether a field has no place on this side. */
  omits(field: Schema | undefined): boolean {
    const { readOnly, writeOnly } = this.flat(field);
    return (
      field === false ||
      (this.side === "request" && readOnly === true) ||
      (this.side === "response" && writeOnly === true)
    );
  }
}
