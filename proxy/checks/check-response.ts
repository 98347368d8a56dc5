import type { IncomingMessage } from "node:http";
import { declaresErrors } from "../../common/contract/statuses.js";
import { getOwn, preview } from "../../runtime/base/json.js";
import type { Contract, Operation, ResponseSpec } from "../../runtime/contract/contract.js";
import { bodyKindOf, declaredResponse, declaredType, essenceOf, mediaKindOf } from "../../runtime/contract/media.js";
import type { NamedSchemas, Schema } from "../../runtime/contract/schema.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import { Validator } from "../../runtime/validation/validator.js";
import { parseBoolean } from "../../runtime/wire/coerce.js";
import { decodeBody } from "../../runtime/wire/decode-body.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { checkHeader, ownHeadersOf } from "../../runtime/wire/response-headers.js";
import { contentOf, encodingOf, type HeldBody } from "../relay/body.js";
import { bodyFinding, unreadable } from "./check-body.js";
import { type Finding, finding, schemaFinding } from "./finding.js";

/** What a body must be, by its declared media type. */
export interface ExpectedBody {
  type: string;
  schema: Schema;
  /** All that the response declares. XML is read as a value only where JSON or a form is declared too. */
  content: ResponseSpec["content"];
}

export function hasBody(method: string, { statusCode }: IncomingMessage): boolean {
  return method !== "HEAD" && statusCode !== 204 && statusCode !== 304;
}

/** Checks a response's status, headers and media type. `expected` is there when its body can be checked too. */
export function checkHead(
  { operation, request }: RoutedCall,
  answer: IncomingMessage,
  isStream: boolean,
  { schemas }: Contract,
): { findings: Finding[]; expected?: ExpectedBody } {
  const { statusCode: status = 0, headers } = answer;
  const response = responseFor(operation, status);
  if (!response) {
    // A cache answers for any GET, and no contract needs to say so.
    if (status === 304) return { findings: [] };
    const message = `response status ${status} is not one of ${Object.keys(operation.responses).join(", ")}`;
    return { findings: [finding(["response"], message, { severity: status < 300 ? "Error" : "Warning" })] };
  }
  const findings = ownHeadersOf(response).flatMap((header) => {
    const violation = checkHeader(header, getOwn(headers, header.name.toLowerCase()), schemas);
    return violation ? schemaFinding(["response", "header", header.name], violation, header.schema, schemas) : [];
  });
  const types = Object.keys(response.content);
  if (types.length === 0 || isStream || !hasBody(request.method, answer)) return { findings };
  const given = headers["content-type"];
  const type = given === undefined ? types.find((each) => each === "*/*") : declaredType(response.content, given);
  if (type === undefined) {
    const message = `response header.Content-Type must be ${types.join(" or ")}, but is ${preview(given)}`;
    return { findings: [...findings, finding(["response"], message)] };
  }
  const { variant } = operation;
  const isVariant = variant && status === 200 && parseBoolean(String(request.headers[variant.header.toLowerCase()]));
  const schema = isVariant ? variant.schema : (response.content[type] ?? true);
  const expected = { type, schema, content: response.content };
  return isWorthHolding(expected, answer, schemas) ? { findings, expected } : { findings };
}

/** A lone `default` describes success, and so says nothing of an error. */
function responseFor(operation: Operation, status: number): ResponseSpec | undefined {
  return status >= 400 && !declaresErrors(operation) ? undefined : declaredResponse(operation, status);
}

/** Text of unknown length may be a log that never ends, and bytes have nothing to check. */
function isWorthHolding(
  { type, schema, content }: ExpectedBody,
  { headers }: IncomingMessage,
  schemas: NamedSchemas,
): boolean {
  const declared = bodyKindOf(type, schema, schemas);
  const kind = declared === "json" ? mediaKindOf(headers["content-type"] ?? "") : declared;
  const isXml = essenceOf(type).endsWith("xml") && Object.keys(content).some((each) => mediaKindOf(each) === "json");
  return kind === "json" || isXml || ((kind === "text" || kind === "form") && headers["content-length"] !== undefined);
}

export async function checkResponseBody(
  held: HeldBody,
  answer: IncomingMessage,
  { type, schema, content: declared }: ExpectedBody,
  { schemas }: Contract,
): Promise<{ findings: Finding[]; value?: unknown }> {
  const content = await contentOf(held, encodingOf(answer));
  if (!Buffer.isBuffer(content)) return { findings: [unreadable("response", content)] };
  try {
    const body = { required: true, content: { ...declared, [type]: schema } };
    const given = answer.headers["content-type"] ?? type;
    const { value, schema: wanted } = await decodeBody(content, given, body, schemas);
    const violation = Validator.for(schemas, "response").check(wanted, value);
    return { value, findings: violation ? [schemaFinding(["response", "body"], violation, schema, schemas)] : [] };
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    return { findings: [bodyFinding("response", error, schema, schemas)] };
  }
}
