import { toJson } from "../base/exact-json.js";
import { getOwn, isObject } from "../base/json.js";
import type { ResponseSpec } from "../contract/contract.js";
import { bodyKindOf, concreteType, declaredResponse, declaredType, isInRange, mediaKindOf } from "../contract/media.js";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { ContractViolation } from "../validation/contract-violation.js";
import { Validator } from "../validation/validator.js";
import { encodeCharset } from "../wire/charset.js";
import { encodeBody, isBytes } from "../wire/encode-body.js";
import { acceptedTypes, offeredTypes, wantedValues } from "../wire/negotiate.js";
import { checkHeader, headerLines, ownHeadersOf } from "../wire/response-headers.js";
import type { RoutedCall } from "./call.js";
import type { AnyResult } from "./handler-types.js";
import type { HeaderLines, HttpResponse, StreamedBody } from "./http-message.js";
import { judgesItemsAlone, LazyList } from "./lazy-list.js";

/**
 * Checks what a handler returned against the contract, and turns it into what goes on the wire. `onLateError` gets what
 * is found in a long list after its status has been sent.
 */
export function encodeResult(
  result: AnyResult,
  { operation, request }: RoutedCall,
  schemas: NamedSchemas,
  onLateError: (error: unknown) => void,
): HttpResponse | Promise<HttpResponse> {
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

  const { accept } = request.headers;
  const chosen = headers["content-type"];
  const type =
    (typeof chosen === "string" ? declaredType(response.content, chosen) : undefined) ??
    typeFor(body, response, accept, schemas);
  if (type === undefined) {
    if (body !== undefined) throw new ContractViolation(`${what}: body must be absent`);
    return { status, headers };
  }
  const isVariant = result.variant !== undefined && result.variant === operation.variant?.header;
  const schema = (isVariant ? operation.variant?.schema : response.content[type]) ?? true;
  if (bodyKindOf(type, schema, schemas) === "json" && !isBytes(body)) {
    const json = encodeJson(body, schema, schemas, what, onLateError);
    const contentType = String(chosen ?? concreteType(type));
    const sent = typeof json === "string" ? encodeCharset(json, contentType) : { contentType, body: json };
    headers["content-type"] = sent.contentType;
    return { status, headers, body: sent.body };
  }
  const isOwnType = typeof chosen === "string" && mediaKindOf(type) !== "multipart";
  const layout = { type: isOwnType && typeof body === "string" ? chosen : type, schema, schemas };
  const encoded = encodeBody(
    typeof body === "string" && mediaKindOf(layout.type) === "json" ? Buffer.from(body) : body,
    layout,
    wantedValues(accept),
  );
  if (!encoded) throw new ContractViolation(`${what}: body must be a string or bytes for ${type}`);
  headers["content-type"] = isOwnType && layout.type !== chosen ? chosen : encoded.contentType;
  const { body: sent } = encoded;
  return sent instanceof Blob
    ? sent.arrayBuffer().then((bytes) => ({ status, headers, body: new Uint8Array(bytes) }))
    : { status, headers, body: sent };
}

/** For a handler that names none: the first that the client accepts and the body fits, or else any that it fits. */
function typeFor(
  body: unknown,
  { content }: ResponseSpec,
  accept: string | undefined,
  schemas: NamedSchemas,
): string | undefined {
  const offered = offeredTypes(content);
  if (offered.length < 2) return offered[0];
  const fits = (type: string): boolean => {
    const kind = bodyKindOf(type, content[type], schemas);
    if (isBytes(body))
      return (
        (kind === "binary" || kind === "blob") && (!(body instanceof Blob && body.type) || isInRange(body.type, type))
      );
    if (kind === "json")
      return body instanceof LazyList || !Validator.for(schemas, "response").check(content[type] ?? true, body);
    return kind === "text" ? typeof body === "string" : (kind === "form" || kind === "multipart") && isObject(body);
  };
  // A string could be any of several kinds of text, and only the handler knows which.
  const wanted = typeof body === "string" ? [] : acceptedTypes(content, accept);
  return [...wanted, ...offered].find(fits) ?? offered[0];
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
    const { frame } = body;
    if (frame) encodeJson(frame.around([]), schema, schemas, what, onLateError);
    else if (!judgesItemsAlone(flat)) return encodeJson(body.toValue(), schema, schemas, what, onLateError);
    return body.encode((item, index) => {
      const violation = validator.check(frame?.itemSchema ?? flat.items ?? true, item);
      if (violation)
        throw ContractViolation.of(what, "body", { ...violation, path: [String(index), ...violation.path] });
    }, onLateError);
  }
  const violation = validator.check(schema, body);
  if (violation) throw ContractViolation.of(what, "body", violation);
  return toJson(body);
}

function encodeHeaders(result: AnyResult, response: ResponseSpec, schemas: NamedSchemas, what: string): HeaderLines {
  const headers: HeaderLines = {};
  const declared = ownHeadersOf(response);
  for (const [name, value] of result.headers ? Object.entries<unknown>(result.headers) : []) {
    if (value === undefined) continue;
    const lowerCase = name.toLowerCase();
    const header = declared.find((each) => each.name.toLowerCase() === lowerCase) ?? {
      name,
      in: "header",
      schema: true,
    };
    headers[lowerCase] = headerLines(header, value);
    if (/[^\t\x20-\x7e\x80-\xff]/.test(String(headers[lowerCase])))
      throw new ContractViolation(`${what}: header.${name} holds a character that HTTP does not allow`);
  }
  for (const header of declared) {
    const lines = getOwn(headers, header.name.toLowerCase());
    const violation = checkHeader(header, lines, schemas);
    if (violation && lines === undefined) throw new ContractViolation(`${what}: header.${header.name} is required`);
    if (violation) throw ContractViolation.of(what, `header.${header.name}`, violation);
  }
  return headers;
}
