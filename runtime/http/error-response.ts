import { STATUS_CODES } from "node:http";
import type { DialectName, Operation } from "../contract/contract.js";
import { dittoError } from "../dialects/ditto/errors.js";
import { sempError } from "../dialects/semp/errors.js";
import { CodedError, type HttpError, InsufficientScope, InvalidRequest } from "./http-error.js";
import type { RequestLine } from "./request-line.js";

export interface ErrorResponse {
  status: number;
  contentType: string;
  body: unknown;
}

type Convention = (error: HttpError, operation?: Operation, request?: RequestLine) => ErrorResponse;

const conventions: Record<DialectName, Convention> = {
  rest: ({ status, message }) => ({
    status,
    contentType: "application/problem+json",
    body: { type: "about:blank", title: STATUS_CODES[status], status, detail: message },
  }),
  semp: sempError,
  ditto: dittoError,
  subman: (error, operation) => ({
    status: submanStatus(error, operation),
    contentType: "application/json",
    body: { error_msg: error.message, ...(error instanceof InsufficientScope && { required_scope: error.scopes }) },
  }),
};

/** How a dialect words a refusal. */
export function errorResponse(
  dialect: DialectName,
  error: HttpError,
  operation?: Operation,
  request?: RequestLine,
): ErrorResponse {
  return conventions[dialect](error, operation, request);
}

function submanStatus(error: HttpError, operation?: Operation): number {
  if (error instanceof CodedError) return error.status;
  // R13: a rename with a missing field gets 405.
  const lacksField = error instanceof InvalidRequest && error.violation.keyword === "required";
  if (lacksField && operation?.path === "/rename") return 405;
  // R7 and E14 know no other status for a body that is not JSON, or for an oversized cookie.
  return error.status === 415 || error.status === 431 ? 400 : error.status;
}
