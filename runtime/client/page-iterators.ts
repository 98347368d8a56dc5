import type { AnyAnswer, AnyInput } from "./client-types.js";
import { ResponseError } from "./read-response.js";

interface Page {
  data?: unknown[];
  meta?: { paging?: { cursorQuery?: string } };
}

type Iterate<T> = (input?: AnyInput) => AsyncGenerator<T>;

/** Follows the cursor, not `nextPageUri`: behind a proxy that may name a host which must not get the credentials. */
export function pageIterators(
  name: string,
  call: (input: AnyInput) => Promise<AnyAnswer>,
): { pages: Iterate<Page>; all: Iterate<unknown> } {
  async function* pages(input: AnyInput = {}): AsyncGenerator<Page> {
    let cursor = input.query?.cursor;
    do {
      const { ok, status, body } = await call({ ...input, query: { ...input.query, cursor } });
      if (!ok) throw new ResponseError(`${name} got the status ${status}`, status, body);
      const page = (body ?? {}) as Page;
      const next = page.meta?.paging?.cursorQuery;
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
      for await (const { data = [] } of pages(input)) yield* data;
    },
  };
}
