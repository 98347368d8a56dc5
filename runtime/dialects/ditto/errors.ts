import type { Operation } from "../../contract/contract.js";
import type { ErrorResponse } from "../../http/error-response.js";
import { CodedError, type HttpError, InvalidRequest } from "../../http/http-error.js";

const byStatus: Record<number, string> = {
  400: "json.invalid",
  401: "gateway:authentication.failed",
  403: "things:thing.notmodifiable",
  404: "things:thing.notfound",
  405: "gateway:method.notallowed",
  409: "things:thing.conflict",
  412: "things:precondition.failed",
  413: "things:thing.tooLarge",
  415: "mediatype.unsupported",
  503: "gateway:service.unavailable",
};

/** D9 */
export function dittoError(refusal: HttpError, operation?: Operation): ErrorResponse {
  const { status, message } = refusal;
  return { status, contentType: "application/json", body: { status, error: codeOf(refusal, operation), message } };
}

function codeOf(refusal: HttpError, operation?: Operation): string {
  if (refusal instanceof CodedError) return refusal.code;
  if (refusal instanceof InvalidRequest && /^(path|body)\.thingId /.test(refusal.message)) return "things:id.invalid";
  if (refusal.status === 404 && !operation) return "gateway:resource.notfound";
  return byStatus[refusal.status] ?? (refusal.status < 500 ? "gateway:request.invalid" : "gateway:internalerror");
}
