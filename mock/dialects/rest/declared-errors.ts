import { declaresErrors } from "../../../common/contract/statuses.js";
import { conform } from "../../../common/sample/conform.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { concreteType, declaredResponse, mediaKindOf, preferredType } from "../../../runtime/contract/media.js";
import { type FormattedError, problemDetails } from "../../../runtime/http/error-response.js";
import { HttpError, InvalidRequest } from "../../../runtime/wire/http-error.js";
import { InjectedError } from "../../edges/http/inject-faults.js";
import { withFills } from "./fills.js";
import { PreferenceError } from "./responder.js";

/** A refusal with the contract's own status and error body, where it has them. */
export function declaredError(error: HttpError, operation: Operation, reader: SchemaReader): FormattedError {
  // The mock's own failure must show its reason, for which the contract's body may have no place.
  if (error instanceof PreferenceError || (error.status >= 500 && !(error instanceof InjectedError)))
    return problemDetails(error);
  const status = statusesFor(error).find((each) => each in operation.responses) ?? error.status;
  const response = declaredResponse(operation, status);
  const content = response?.content ?? {};
  const type = preferredType(content);
  if (type === undefined || mediaKindOf(type) !== "json" || !declaresErrors(operation))
    return problemDetails(new HttpError(status, error.message));
  const schema = content[type] ?? true;
  const body = withFills(undefined, response, { status, message: error.message }) ?? {};
  return { status, contentType: concreteType(type), body: conform(body, schema, reader, operation.name) };
}

/** Those that may stand for a refusal, best first. */
function statusesFor(error: HttpError): number[] {
  if (error instanceof InjectedError) return [];
  if (error instanceof InvalidRequest) return [422, 400];
  return error.status === 400 || error.status === 409 ? [error.status, 422, 400] : [];
}
