import type { Operation } from "../../contract/contract.js";
import type { Conventions } from "../../http/dispatcher.js";
import { CodedError, type HttpError, InsufficientScope, InvalidRequest } from "../../wire/http-error.js";

export const submanConventions: Conventions = {
  formatError: (error, operation) => ({
    status: statusOf(error, operation),
    contentType: "application/json",
    body: { error_msg: error.message, ...(error instanceof InsufficientScope && { required_scope: error.scopes }) },
  }),
};

function statusOf(error: HttpError, operation?: Operation): number {
  if (error instanceof CodedError) return error.status;
  // R13: a rename with a missing field gets 405.
  const lacksField = error instanceof InvalidRequest && error.violation.keyword === "required";
  if (lacksField && operation?.path === "/rename") return 405;
  // R7 and E14 know no other status for a body that is not JSON, or for an oversized cookie.
  return error.status === 415 || error.status === 431 ? 400 : error.status;
}
