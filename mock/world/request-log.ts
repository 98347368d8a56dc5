import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import { Recent } from "./recent.js";
import type { LoggedRequest } from "./world-types.js";

/** The latest requests, over every protocol. */
export class RequestLog {
  readonly #entries = new Recent<RequestLogEntry & { id: number; at: number }>();
  #lastId = 0;

  add({ method, url, status, milliseconds, reason }: RequestLogEntry): void {
    const [id, at] = [++this.#lastId, Date.now()];
    this.#entries.add({ id, at, method, url: clipped(url), status, milliseconds, reason: reason && clipped(reason) });
  }

  all(): LoggedRequest[] {
    return this.#entries.all().map(({ at, url, reason, ...entry }) => ({
      ...entry,
      url: withoutSecrets(url),
      time: new Date(at).toISOString(),
      ...(reason && { reason }),
    }));
  }

  clear(): void {
    this.#entries.clear();
  }
}

const maxTextLength = 16 * 1024;

/** A DN or a refusal can be megabytes long. This copies, since a slice would keep the whole text alive. */
function clipped(text: string): string {
  return text.length <= maxTextLength ? text : `${Buffer.from(text.slice(0, maxTextLength)).toString()}...`;
}

export function withoutSecrets(url: string): string {
  return url.includes("?") ? url.replace(/(?<=[?&](access_token|opaquePassword|api[-_]?key)=)[^&]*/gi, "...") : url;
}
