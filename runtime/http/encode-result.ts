import { isObject } from "../base/json.js";
import type { Operation, ResponseSpec } from "../contract/contract.js";
import { concreteType, declaredResponse, declaredType, mediaKindOf, settledType } from "../contract/media.js";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { ContractViolation } from "../validation/contract-violation.js";
import { Validator } from "../validation/validator.js";
import { coerce } from "./coerce.js";
import type { AnyResult } from "./handler-types.js";
import type { HeaderLines, HttpResponse, StreamedBody } from "./http-message.js";
import { judgesItemsAlone, LazyList } from "./lazy-list.js";

/**
 * Checks what a handler returned against the contract, and turns it into what goes on the wire. `onLateError` gets what
 * is found in a long list after its status has been sent.
 */
export function encodeResult(
  result: AnyResult,
  operation: Operation,
  schemas: NamedSchemas,
  onLateError: (error: unknown) => void,
): HttpResponse {
  if (!isObject(result) || !Number.isInteger(result.status)) {
    throw new ContractViolation(`${operation.name} must return an object with a numeric status`);
  }
  const { status, body } = result;
  const response = declaredResponse(operation, status);
  if (!response) {
    const declared = Object.keys(operation.responses).join(", ");
    throw new ContractViolation(`${operation.name} returned the status ${status}, which is not one of ${declared}`);
  }
  const what = `${operation.name} returned an invalid ${status} response`;
  const headers = encodeHeaders(result, response, schemas, what);

  const chosen = headers["content-type"];
  const type =
    (typeof chosen === "string" ? declaredType(response.content, chosen) : undefined) ?? settledType(response.content);
  if (type === undefined) {
    if (body !== undefined) throw new ContractViolation(`${what}: body must be absent`);
    return { status, headers };
  }
  headers["content-type"] ??= concreteType(type);
  const kind = mediaKindOf(type);
  if (kind === "form" && isObject(body))
    return { status, headers, body: new URLSearchParams(body as Record<string, string>).toString() };
  if (kind !== "json" || body instanceof Uint8Array) {
    if (typeof body === "string" || body instanceof Uint8Array) return { status, headers, body };
    throw new ContractViolation(`${what}: body must be a string or bytes for ${type}`);
  }
  const isVariant = result.variant !== undefined && result.variant === operation.variant?.header;
  const schema = isVariant ? operation.variant?.schema : response.content[type];
  return { status, headers, body: encodeJson(body, schema ?? true, schemas, what, onLateError) };
}

function encodeJson(
  body: unknown,
  schema: Schema,
  schemas: NamedSchemas,
  what: string,
  onLateError: (error: unknown) => void,
): string | StreamedBody {
  const validator = Validator.for(schemas, "response");
  if (body instanceof LazyList) {
    const { flat } = factsOf(schema, schemas);
    if (!judgesItemsAlone(flat)) return encodeJson(body.toArray(), schema, schemas, what, onLateError);
    return body.encode((item, index) => {
      const violation = validator.check(flat.items ?? true, item);
      if (violation)
        throw ContractViolation.of(what, "body", { ...violation, path: [String(index), ...violation.path] });
    }, onLateError);
  }
  const violation = validator.check(schema, body);
  if (violation) throw ContractViolation.of(what, "body", violation);
  return JSON.stringify(body);
}

function encodeHeaders(result: AnyResult, response: ResponseSpec, schemas: NamedSchemas, what: string): HeaderLines {
  const headers: HeaderLines = {};
  for (const [name, value] of result.headers ? Object.entries(result.headers) : []) {
    headers[name.toLowerCase()] = Array.isArray(value) ? value : String(value);
    if (/[^\t\x20-\x7e\x80-\xff]/.test(String(value))) {
      throw new ContractViolation(`${what}: header.${name} holds a character that HTTP does not allow`);
    }
  }
  for (const { name, required, schema } of response.headers ?? []) {
    const value = headers[name.toLowerCase()];
    if (value === undefined && required) throw new ContractViolation(`${what}: header.${name} is required`);
    const types = typeof value === "string" ? factsOf(schema, schemas).types : ["array"];
    if (types.includes("array")) continue;
    const violation = Validator.for(schemas, "response").check(schema, coerce(String(value), types));
    if (violation) throw ContractViolation.of(what, `header.${name}`, violation);
  }
  return headers;
}
