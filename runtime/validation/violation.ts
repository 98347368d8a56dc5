import type { ErrorObject } from "ajv";
import { pointerKeys, preview } from "../base/json.js";

/** The way in which a value breaks a schema. */
export interface Violation {
  /** Keys from the value down to the field at fault. */
  path: string[];
  /** Continues a sentence that starts with the field: `is required`. */
  problem: string;
  keyword: string;
}

export function describeViolation(subject: string, { path, problem }: Violation): string {
  const field = path.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)).join("");
  return `${(subject + field).replace(/^\./, "") || "the value"} ${problem}`;
}

/** Of a union's complaints, the deepest comes from the branch that the value was most likely meant for. */
export function violationOf(errors: readonly ErrorObject[], value: unknown): Violation {
  const violations = errors.map((error) => explain(error, value));
  return violations.reduce((best, next) => (next.path.length > best.path.length ? next : best));
}

function explain({ keyword, instancePath, params, message = "is invalid" }: ErrorObject, root: unknown): Violation {
  const path = pointerKeys(instancePath);
  const about = (field: unknown, problem: string): Violation => ({ keyword, path: [...path, String(field)], problem });
  if (keyword === "required") return about(params.missingProperty, "is required");
  if (keyword === "additionalProperties") return about(params.additionalProperty, "is not a known field");
  if (keyword === "unevaluatedProperties") return about(params.unevaluatedProperty, "is not a known field");

  const value = path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], root);
  return { keyword, path, problem: `${expectation(keyword, params) ?? message}, but is ${preview(value)}` };
}

function expectation(keyword: string, params: Record<string, unknown>): string | undefined {
  if (keyword === "const") return `must be ${preview(params.allowedValue)}`;
  if (keyword === "enum") return `must be one of ${(params.allowedValues as unknown[]).map(preview).join(", ")}`;
  if (keyword === "type") return `must be of type ${String(params.type).replaceAll(",", " or ")}`;
  return undefined;
}
