import { parseExactJson } from "../../runtime/base/exact-json.js";
import { type JsonObject, preview } from "../../runtime/base/json.js";
import type { Contract, Operation } from "../../runtime/contract/contract.js";
import { bodyKindOf, declaredResponse, declaredType } from "../../runtime/contract/media.js";
import type { Schema } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { describeViolation, type Violation } from "../../runtime/validation/violation.js";

export interface Conformity {
  /** How the value breaks its schema, apart from undeclared fields. */
  problem?: string;
  /** The first field that a closed schema does not declare. A suite decides how grave that is. */
  undeclared?: string;
}

const closingKeywords = ["additionalProperties", "unevaluatedProperties"];
const undeclaredLimit = 20;

export function parseJson(text: string): unknown {
  try {
    return parseExactJson(text);
  } catch {
    return undefined;
  }
}

export function judgeValue(contract: Contract, schema: Schema, value: unknown, subject: string): Conformity {
  const validator = Validator.for(contract.schemas, "response");
  let violation = validator.check(schema, value);
  if (!violation) return {};
  // The validator stops at the first violation, so an undeclared field could hide a worse one.
  const rest = structuredClone(value);
  let undeclared: string | undefined;
  for (let count = 0; violation && closingKeywords.includes(violation.keyword); count += 1) {
    undeclared ??= describeViolation(subject, violation);
    removeField(rest, violation);
    violation = count < undeclaredLimit ? validator.check(schema, rest) : undefined;
  }
  return { undeclared, problem: violation && describeViolation(subject, violation) };
}

/** Judges a response's media type and body. Nothing is asked of one for which the contract declares no content. */
export function judgeBody(
  contract: Contract,
  operation: Operation,
  { status, contentType, text }: { status: number; contentType: string; text: string },
): Conformity {
  const content = declaredResponse(operation, status)?.content ?? {};
  if (Object.keys(content).length === 0) return {};
  const type = declaredType(content, contentType);
  if (type === undefined) return { problem: `the Content-Type is ${preview(contentType)}` };
  if (bodyKindOf(type, content[type], contract.schemas) !== "json") return {};
  const value = parseJson(text);
  if (value === undefined) return { problem: "the body is not JSON" };
  return judgeValue(contract, content[type] ?? true, value, "body");
}

function removeField(root: unknown, { path }: Violation): void {
  const holder = path.slice(0, -1).reduce((value, key) => (value as JsonObject)[key], root);
  Reflect.deleteProperty(holder as JsonObject, path.at(-1) ?? "");
}
