import type { Contract } from "../contract/contract.js";
import { bodyKindOf, declaredResponse, declaredType, mediaKindOf, preferredType } from "../contract/media.js";
import { Validator } from "./validator.js";
import { describeViolation } from "./violation.js";

/** How an operation's answer breaks the contract. Undefined when it does not. */
type ResponseValidator = (
  operationName: string,
  answer: { status: number; headers: Headers; body: unknown },
) => string | undefined;

/** It checks JSON bodies. Headers are left alone, since a browser hides most of them. */
export function responseValidator({ operations, schemas }: Contract): ResponseValidator {
  return (operationName, { status, headers, body }) => {
    const operation = operations.find(({ name }) => name === operationName);
    if (!operation) return "this validator is of another contract";
    const { content = {} } = declaredResponse(operation, status) ?? {};
    const preferred = preferredType(content);
    if (preferred === undefined || operation.method === "HEAD" || [204, 205, 304].includes(status)) return undefined;
    const isJson = (type: string): boolean => bodyKindOf(type, content[type], schemas) === "json";
    const given = headers.get("content-type") ?? "";
    const type = declaredType(content, given);
    if (type === undefined)
      return isJson(preferred) ? `the Content-Type must be ${preferred}, but is ${given || "missing"}` : undefined;
    if (!isJson(type) || mediaKindOf(given) !== "json") return undefined;
    if (body === undefined) return "body is required";
    const violation = Validator.for(schemas, "response").check(content[type] ?? true, body);
    return violation && describeViolation("body", violation);
  };
}
