import { unwrap } from "../base/json.js";
import type { Paging } from "../contract/contract.js";
import type { AnyAnswer, AnyInput } from "./client-types.js";
import { ResponseError } from "./read-response.js";

type Iterate<T> = (input?: AnyInput) => AsyncGenerator<T>;

/** Follows the cursor, never a next page's URL: behind a proxy that may name a host which must not get the credentials. */
export function pageIterators(
  name: string,
  { parameter, next: nextKeys, records }: NonNullable<Paging["cursor"]>,
  call: (input: AnyInput) => Promise<AnyAnswer>,
): { pages: Iterate<unknown>; all: Iterate<unknown> } {
  async function* pages(input: AnyInput = {}): AsyncGenerator {
    let cursor = input.query?.[parameter];
    do {
      const { ok, status, body } = await call({ ...input, query: { ...input.query, [parameter]: cursor } });
      if (!ok) throw new ResponseError(`${name} got the status ${status}`, status, body);
      const page = body ?? {};
      const next = unwrap(page, nextKeys) ?? undefined;
      if (next !== undefined && next === cursor)
        throw new ResponseError(`${name} got the cursor that it sent, so its pages would never end`, status, body);
      yield page;
      // A page may be short, or empty, and still not be the last.
      cursor = next;
    } while (cursor !== undefined);
  }
  return {
    pages,
    async *all(input) {
      for await (const page of pages(input)) yield* (unwrap(page, records) ?? []) as unknown[];
    },
  };
}
