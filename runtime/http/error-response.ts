import { STATUS_CODES } from "node:http";
import { toJson } from "../base/exact-json.js";
import type { Operation } from "../contract/contract.js";
import type { HttpError } from "../wire/http-error.js";
import type { HeaderLines, HttpRequest, HttpResponse } from "./http-message.js";

export interface FormattedError {
  status: number;
  contentType: string;
  /** Sent as JSON, unless it is bytes. */
  body: unknown;
  headers?: HeaderLines;
}

/** Gives a refusal its status and body. `operation` is undefined for a request that reached none. */
export type ErrorFormat = (error: HttpError, operation: Operation | undefined, request: HttpRequest) => FormattedError;

/** RFC 9457 */
export function problemDetails({ status, message }: HttpError): FormattedError {
  return {
    status,
    contentType: "application/problem+json",
    body: { type: "about:blank", title: STATUS_CODES[status], status, detail: message },
  };
}

export function errorResponse(error: HttpError, formatted: FormattedError): HttpResponse {
  const { status, contentType, body } = formatted;
  const headers = Object.fromEntries(Object.entries(error.headers).map(([name, value]) => [name.toLowerCase(), value]));
  return {
    status,
    headers: { ...formatted.headers, ...headers, "content-type": contentType },
    body: body instanceof Uint8Array ? body : toJson(body),
    reason: error.message,
  };
}
