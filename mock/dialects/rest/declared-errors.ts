import { declaresErrors } from "../../../common/contract/statuses.js";
import { mapValues } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { declaredResponse, mediaKindOf, preferredType } from "../../../runtime/contract/media.js";
import { type FormattedError, problemDetails } from "../../../runtime/http/error-response.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { HttpError, InvalidRequest } from "../../../runtime/wire/http-error.js";
import { headerLines, ownHeadersOf } from "../../../runtime/wire/response-headers.js";
import { InjectedError } from "../../edges/http/inject-faults.js";
import { PreferenceError } from "./preferences.js";
import type { Responder } from "./responder.js";

/** A refusal with the contract's own status, headers and error body, where it has them. */
export function declaredError(
  error: HttpError,
  operation: Operation,
  request: HttpRequest,
  responder: Responder,
): FormattedError {
  // The mock's own failure must show its reason, for which the contract's body may have no place.
  if (error instanceof PreferenceError || (error.status >= 500 && !(error instanceof InjectedError)))
    return problemDetails(error);
  const status = statusesFor(error).find((each) => each in operation.responses) ?? error.status;
  const { message } = error;
  const problem = problemDetails(new HttpError(status, message));
  const response = declaresErrors(operation) ? declaredResponse(operation, status) : undefined;
  if (!response) return problem;

  const type = preferredType(response.content) ?? "";
  const isJson = mediaKindOf(type) === "json";
  const isText = !isJson && !type.includes("xml") && responder.reader.accepts(response.content[type] ?? true, message);
  const { headers: given = {}, body } = responder.fromValue(
    operation,
    status,
    request,
    isText ? message : undefined,
    operation.name,
    { facts: isText ? {} : { status, message }, isUsers: () => true },
  );
  const { "content-type": contentType, ...values } = given;
  const headers = mapValues(values, (each, name) => {
    const declared = ownHeadersOf(response).find((header) => header.name.toLowerCase() === name);
    return headerLines(declared ?? { name, in: "header", schema: true }, each);
  });
  if (typeof contentType !== "string") return { ...problem, headers };
  return { status, contentType, headers, body: !isJson && typeof body === "string" ? Buffer.from(body) : body };
}

/** Those that may stand for a refusal, best first. */
function statusesFor(error: HttpError): number[] {
  if (error instanceof InjectedError) return [];
  if (error instanceof InvalidRequest) return [422, 400];
  if (error.status === 422) return [422, 409, 400];
  return error.status === 400 || error.status === 409 ? [error.status, 422, 400] : [];
}
