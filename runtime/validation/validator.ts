import type { Ajv2020, ValidateFunction } from "ajv/dist/2020.js";
import type { DataValidationCxt } from "ajv/dist/types/index.js";
import { getOwn } from "../base/json.js";
import { type NamedSchemas, refName, type Schema, type SchemaObject } from "../contract/schema.js";
import { type Check, type Checks, type Direction, failure } from "./check.js";
import { createAjv } from "./create-ajv.js";
import { liftRequired, type Mark } from "./lift-required.js";
import { prepareSchema } from "./prepare-schema.js";
import { type Violation, violationOf } from "./violation.js";

export { compilePattern } from "./pattern.js";

const marks: Partial<Record<Direction, Mark>> = { request: "readOnly", response: "writeOnly" };
const acceptAll: Check = () => undefined;
const refuseAll: Check = (_, place) => failure(place, "false schema", "is not allowed");

/** Checks values against a contract's schemas. Each schema is compiled when a value first reaches it. */
export class Validator implements Checks {
  static readonly #shared = new WeakMap<NamedSchemas, Partial<Record<Direction, Validator>>>();

  /** One per contract and direction, so that many servers in a process compile a schema once. */
  static for(schemas: NamedSchemas, direction: Direction): Validator {
    let validators = Validator.#shared.get(schemas);
    if (!validators) Validator.#shared.set(schemas, (validators = {}));
    return (validators[direction] ??= new Validator(schemas, direction));
  }

  readonly mark: Mark | undefined;
  readonly #checks = new WeakMap<SchemaObject, Check>();
  readonly #directed = new WeakMap<SchemaObject, SchemaObject>();
  #ajv: Ajv2020 | undefined;

  private constructor(
    readonly schemas: NamedSchemas,
    readonly direction: Direction,
  ) {
    this.mark = marks[direction];
  }

  get exact(): Validator {
    return Validator.for(this.schemas, "exact");
  }

  check(schema: Schema, value: unknown): Violation | undefined {
    if (schema === false) return { path: [], keyword: "false", problem: "is not allowed" };
    const errors = this.of(schema)(value, { instancePath: "", rootData: {} });
    return errors && violationOf(errors, value);
  }

  of(schema: Schema): Check {
    if (typeof schema === "boolean") return schema ? acceptAll : refuseAll;
    let check = this.#checks.get(schema);
    if (!check) this.#checks.set(schema, (check = this.#newCheck(schema)));
    return check;
  }

  #newCheck(schema: SchemaObject): Check {
    if (schema.$ref !== undefined && Object.keys(schema).length === 1)
      return this.of(getOwn(this.schemas, refName(schema.$ref)) ?? false);
    let validate: ValidateFunction | undefined;
    return (value, place) => {
      validate ??= (this.#ajv ??= createAjv()).compile(prepareSchema(schema, this));
      return validate(value, place as DataValidationCxt) ? undefined : (validate.errors ?? []);
    };
  }

  directed(schema: SchemaObject): SchemaObject {
    let directed = this.#directed.get(schema);
    if (!directed) {
      if (this.mark) directed = liftRequired(schema, this.mark, this.schemas);
      else directed = this.direction === "partial" && schema.required ? { ...schema, required: [] } : schema;
      this.#directed.set(schema, directed);
    }
    return directed;
  }
}
