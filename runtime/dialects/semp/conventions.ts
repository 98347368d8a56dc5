import type { Operation } from "../../contract/contract.js";
import type { Conventions } from "../../http/dispatcher.js";
import type { FormattedError } from "../../http/error-response.js";
import { type HttpRequest, requestLineOf } from "../../http/http-message.js";
import { CodedError, type HttpError, InvalidRequest } from "../../wire/http-error.js";

/** S42 */
const codes = {
  FAIL: 2,
  NOT_FOUND: 6,
  ALREADY_EXISTS: 10,
  INVALID_PARAMETER: 11,
  NOT_SUPPORTED: 14,
  PARSE_ERROR: 27,
  UNAUTHORIZED: 72,
  NOT_ALLOWED: 89,
  MISSING_PARAMETER: 228,
  CONFIGDB_OBJECT_DEPENDENCY: 490,
  INVALID_PATH: 535,
};
export type SempStatus = keyof typeof codes;

const byHttpStatus: Record<number, SempStatus> = {
  401: "UNAUTHORIZED",
  403: "UNAUTHORIZED",
  404: "NOT_FOUND",
  405: "NOT_SUPPORTED",
  409: "ALREADY_EXISTS",
  501: "NOT_SUPPORTED",
};

/** S10: a client's mistake is 400, whatever other APIs would answer. */
const httpStatuses: Record<number, number> = { 404: 400, 405: 400, 409: 400, 413: 400, 415: 400, 431: 414 };

export const sempConventions: Conventions = { formatError };

function formatError(error: HttpError, operation: Operation | undefined, request: HttpRequest): FormattedError {
  const { method, uri } = requestLineOf(request);
  const responseCode = error instanceof CodedError ? error.status : (httpStatuses[error.status] ?? error.status);
  const status = sempStatusOf(error, operation);
  const description = (/^(POST|PUT|PATCH|DELETE)$/.test(method) ? `Problem with ${method}: ` : "") + error.message;
  return {
    status: responseCode,
    contentType: "application/json",
    body: { meta: { error: { code: codes[status], description, status }, request: { method, uri }, responseCode } },
  };
}

function sempStatusOf(error: HttpError, operation?: Operation): SempStatus {
  if (error instanceof CodedError && Object.hasOwn(codes, error.code)) return error.code as SempStatus;
  if (error instanceof InvalidRequest) {
    const { keyword, path } = error.violation;
    if (keyword !== "required") return "INVALID_PARAMETER";
    return path.length === 0 ? "PARSE_ERROR" : "MISSING_PARAMETER";
  }
  if (error.status === 404 && !operation) return "INVALID_PATH";
  return byHttpStatus[error.status] ?? (error.status < 500 ? "PARSE_ERROR" : "FAIL");
}
