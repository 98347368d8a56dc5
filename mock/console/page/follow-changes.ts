import { messageOf } from "../../../runtime/base/json.js";
import { type Change, clientWith } from "./api.js";

export interface ChangeListener {
  /** The stream has no cookies, so anything may have changed before this. */
  opened(): void;
  lost(reason?: string): void;
  changed(change: Change): void;
  renamed(first: Change, second: Change): void;
}

const afterRefusalMs = 5000;

/** Follows the directory for as long as the page is open, through reloads and restarts of the mock. */
export async function followChanges(listener: ChangeListener): Promise<never> {
  const client = clientWith({
    fetch: async (url, init) => {
      const response = await fetch(url, { ...init, cache: "no-store" });
      if (response.ok) listener.opened();
      return response;
    },
    retry: { initialDelayMs: 100, maxDelayMs: 1000, onRetry: () => listener.lost() },
  });
  for (;;) {
    let first: Change | undefined;
    try {
      for await (const { data } of client.changesStream()) {
        if (data.half === "first") first = data;
        else if (data.half === "second" && first?.csn === data.csn) listener.renamed(first, data);
        else listener.changed(data);
      }
    } catch (error) {
      listener.lost(messageOf(error));
    }
    await new Promise((resolve) => setTimeout(resolve, afterRefusalMs));
  }
}
