import type { ErrorObject } from "ajv";
import { pointerTo } from "../base/json.js";
import type { NamedSchemas, Schema, SchemaObject } from "../contract/schema.js";
import type { Mark } from "./lift-required.js";

/**
 * `partial` is a request in which any field may be absent. `exact` takes `required` as it is written, for a schema
 * under `if` or `not`, which asks about a value and demands nothing.
 */
export type Direction = "request" | "partial" | "response" | "exact";

/** Ajv hands this on from schema to schema. */
export interface Place {
  instancePath: string;
  /** Stands for one run of the validator. */
  rootData: object;
}

/** Gives what is wrong with a value, if anything. */
export type Check = (value: unknown, place: Place) => ErrorObject[] | undefined;

/** A contract's schemas, as they apply in one direction. */
export interface Checks {
  readonly schemas: NamedSchemas;
  readonly direction: Direction;
  /** What lets a required field be absent. */
  readonly mark: Mark | undefined;
  readonly exact: Checks;
  /** The schema is compiled when the check first runs. */
  of(schema: Schema): Check;
  /** The schema without the demands that this direction lifts. It is the same object each time. */
  directed(schema: SchemaObject): SchemaObject;
}

/** Keywords of ours that hold a list of checks, to run before and after Ajv's own. */
export const firstChecks = "x-livespec-first";
export const lastChecks = "x-livespec-last";

export function failure(place: Place, keyword: string, message: string, params: object = {}): ErrorObject[] {
  return [{ keyword, message, params, instancePath: place.instancePath, schemaPath: "" }];
}

export function placeOf(key: string, { instancePath, rootData }: Place): Place {
  return { instancePath: instancePath + pointerTo([key]), rootData };
}

export function allOf(checks: Check[]): Check {
  if (checks.length === 1 && checks[0]) return checks[0];
  return (value, place) => {
    for (const check of checks) {
      const errors = check(value, place);
      if (errors) return errors;
    }
    return undefined;
  };
}
