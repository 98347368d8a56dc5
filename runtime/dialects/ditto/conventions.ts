import type { Operation } from "../../contract/contract.js";
import type { Conventions } from "../../http/dispatcher.js";
import type { FormattedError } from "../../http/error-response.js";
import type { SseFraming } from "../../streams/sse-sink.js";
import { CodedError, type HttpError, InvalidRequest } from "../../wire/http-error.js";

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

/** D13, D14, D34 */
const framing: SseFraming = {
  frame: (nameLine, id, data) => `${nameLine}data:${data}\n${id === undefined ? "" : `id:${id}\n`}\n`,
  keepAlive: { frame: "data:\n\n", afterMs: 1000 },
};

export const dittoConventions: Conventions = {
  formatError: dittoError,
  framingOf: ({ stream }) => (stream?.isFinite ? { ...framing, keepAlive: undefined } : framing),
};

/** D9 */
export function dittoError(refusal: HttpError, operation?: Operation): FormattedError {
  const { status, message } = refusal;
  return { status, contentType: "application/json", body: { status, error: codeOf(refusal, operation), message } };
}

function codeOf(refusal: HttpError, operation?: Operation): string {
  if (refusal instanceof CodedError) return refusal.code;
  if (refusal instanceof InvalidRequest && /^(path|body)\.thingId /.test(refusal.message)) return "things:id.invalid";
  if (refusal.status === 404 && !operation) return "gateway:resource.notfound";
  return byStatus[refusal.status] ?? (refusal.status < 500 ? "gateway:request.invalid" : "gateway:internalerror");
}
