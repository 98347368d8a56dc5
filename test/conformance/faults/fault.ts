import type { Core } from "../../../examples/subman-server/core/core.js";
import type { StreamEvent, Subscriber } from "../../../examples/subman-server/core/streams.js";

export type Plant = (core: Core) => void;

/** What is wrong, the check that is meant for it, the rule that it breaks, and how to put it into the example server. */
export type Fault = [fault: string, check: string, rule: string, plant: Plant];

type Method = (...args: any[]) => any;
type MethodOf<T> = { [Name in keyof T]: T[Name] extends Method ? Name : never }[keyof T];

/** Puts a function in the place of a method. It gets the original first. */
export function around<T extends object, Name extends MethodOf<T>>(
  object: T,
  name: Name,
  replacement: (original: T[Name], ...args: Parameters<T[Name] & Method>) => unknown,
): void {
  const original = (object[name] as Method).bind(object) as T[Name];
  object[name] = ((...args: Parameters<T[Name] & Method>) => replacement(original, ...args)) as T[Name];
}

/** Sends other events in the place of each. */
export const rewriteEvents =
  (rewrite: (event: any, earlier: StreamEvent[], subscriber: Subscriber) => unknown[]): Plant =>
  ({ streams }) =>
    around(streams, "follow", async function* (follow, subscriber) {
      const earlier: StreamEvent[] = [];
      for await (const event of follow(subscriber)) {
        yield* rewrite(structuredClone(event), earlier, subscriber);
        earlier.push(event);
      }
    });

/** Edits the entries with one `syncOp`. */
export const editEntries = (syncOp: string, edit: (event: any) => unknown): Plant =>
  rewriteEvents((event) => {
    if (event.data.syncOp === syncOp) edit(event);
    return [event];
  });
