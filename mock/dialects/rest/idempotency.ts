import { createHash } from "node:crypto";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { HttpResponse } from "../../../runtime/http/http-message.js";
import type { Interceptor, Next } from "../../../runtime/http/interceptor.js";
import { HttpError } from "../../../runtime/wire/http-error.js";

const [maxKeys, maxBytes] = [10_000, 64 * 2 ** 20];

/** Answers a request whose key has been seen with the first answer, and does nothing else. */
export class Replays {
  /** The oldest first. */
  readonly #seen = new Map<string, { fingerprint: string; response: Promise<HttpResponse>; bytes: number }>();
  #bytes = 0;

  forget(): void {
    this.#seen.clear();
    this.#bytes = 0;
  }

  readonly intercept: Interceptor<RoutedCall> = (call, next) => {
    const { operation, request, stream } = call;
    const given = operation.idempotencyKey && request.headers[operation.idempotencyKey.toLowerCase()];
    return typeof given !== "string" || stream ? next(call) : this.#answerOnce(given, call, next);
  };

  async #answerOnce(given: string, call: RoutedCall, next: Next<RoutedCall>): Promise<HttpResponse> {
    const { operation, request } = call;
    const key = `${operation.name} ${given}`;
    // A form's boundary differs each time.
    const boundary = /boundary="?([^";]+)/.exec(request.headers["content-type"] ?? "")?.[1] ?? "";
    const content = call.bytes?.toString("latin1").replaceAll(boundary, "") ?? "";
    const fingerprint = createHash("sha256").update(`${request.url} ${content}`).digest("base64");
    const earlier = this.#seen.get(key);
    if (earlier && earlier.fingerprint !== fingerprint)
      throw new HttpError(422, `header.${operation.idempotencyKey} was already used for another request`);
    const seen = earlier ?? { fingerprint, response: next(call), bytes: 0 };
    this.#seen.set(key, seen);
    const response = await seen.response.catch((error: unknown) => {
      this.#seen.delete(key);
      throw error;
    });
    if (!earlier) this.#bytes += seen.bytes = response.body?.length ?? 0;
    for (const [oldest, { bytes }] of this.#seen) {
      if (this.#seen.size <= maxKeys && this.#bytes <= maxBytes) break;
      this.#seen.delete(oldest);
      this.#bytes -= bytes;
    }
    return { ...response, headers: { ...response.headers, ...(earlier && { "idempotent-replayed": "true" }) } };
  }
}
