import { toJson } from "../../base/exact-json.js";
import { isObject } from "../../base/json.js";
import type { StreamEvent } from "../../contract/operation-types.js";
import { Backoff } from "../backoff.js";
import { isFinal } from "../read-response.js";
import { freshStart } from "../subscription.js";
import type { MirrorState } from "./live-mirror.js";
import type { Origin } from "./origins.js";
import { type Change, readChange } from "./read-change.js";
import type { RemoteCollection } from "./remote-collection.js";

/** Keeps a mirror from a listing and a stream of changes. It lists once the stream is open, so no write falls between. */
export async function followChanges(origin: Origin, remote: RemoteCollection, state: MirrorState): Promise<void> {
  const { signal } = state;
  const isStopped = (): boolean => signal.aborted || origin.input.signal?.aborted === true;
  const retried = async <T>(ask: () => Promise<T>): Promise<T> => {
    for (const backoff = new Backoff(origin.client.options.retry); ;) {
      try {
        return await ask();
      } catch (error) {
        if (isFinal(error) || isStopped()) throw error;
        await backoff.wait(error, signal);
      }
    }
  };
  const put = (key: string, record: unknown): void => {
    const held = state.records.get(key);
    // The listing may have brought it already, and then listeners have nothing to hear.
    state.set(key, held !== undefined && record !== undefined && toJson(held) === toJson(record) ? held : record);
  };
  const list = async (): Promise<void> => {
    state.beginReplay();
    for (const [key, record] of await retried(() => remote.list(signal))) put(key, record);
    state.endReplay();
  };
  const apply = async ({ kinds, key, previousKey, fields, isWhole }: Change): Promise<void> => {
    const isRename = kinds.includes("rename");
    if (key === undefined || (isRename && previousKey === undefined)) return list();
    if (previousKey !== undefined && previousKey !== key) put(previousKey, undefined);
    if (kinds.every((kind) => kind === "delete")) return put(key, undefined);
    const held = state.records.get(key);
    // A rename may have taken it to another parent.
    if (fields && !isRename && !kinds.includes("delete")) {
      if (isWhole) return put(key, fields);
      if (isObject(held) && !kinds.includes("create")) return put(key, { ...held, ...fields });
    }
    return remote.canRead ? put(key, await retried(() => remote.read(key, signal))) : list();
  };

  try {
    for await (const step of origin.subscription.withFreshStarts()) {
      const change = step === freshStart ? undefined : readChange(step as StreamEvent, origin, remote);
      if (step === freshStart) await list();
      else if (change) await apply(change);
      state.settle();
    }
  } catch (error) {
    if (!isStopped()) throw error;
  }
}
