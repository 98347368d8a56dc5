import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type ServerEvent, SseParser } from "../../../common/events/sse-parser.js";
import { eventStreamType } from "../../../runtime/contract/media.js";
import { Deviation } from "../../results/verdicts.js";
import { parseJson } from "../../wire/contract-judge.js";
import { type Api, isEventStream, type Query, withQuery } from "./api.js";
import { expectEqual, expectThat, idOf, show, valueAt } from "./expect.js";
import { rules } from "./rules.js";
import type { Workspace } from "./workspace.js";

export interface Page {
  items: unknown[];
  cursor?: string;
}

export const searchPath = "/search/things";
export const countPath = "/search/things/count";

/** The index may lag by this many time-outs. */
const indexPatience = 4;
const longestPause = 400;

/** What is left of an id without the namespace, which would drown it in a message. */
export const nameOf = (id: string | undefined): string => String(id).replace(/^.*?:/, "");
export const namesOf = (things: unknown[]): string[] => things.map(idOf).map(nameOf);

export function pageOf(body: unknown): Page {
  const [items, cursor] = [valueAt(body, "items"), valueAt(body, "cursor")];
  expectThat(Array.isArray(items), "a search result with an array of items", body, rules.search);
  expectThat(cursor === undefined || typeof cursor === "string", "a string or no cursor", cursor, rules.cursor);
  return { items, cursor };
}

export async function search(api: Api, query: Query): Promise<Page> {
  return pageOf(await api.read(searchPath, query));
}

/** Polls until a search finds just these of the workspace's Things. Items may be newer than the index, so only ids count. */
export async function awaitIndex(space: Workspace, query: Query, ids: string[]): Promise<void> {
  const patience = indexPatience * space.session.setup.connection.timeout;
  const deadline = performance.now() + patience;
  for (let pause = 25; ; pause = Math.min(pause * 2, longestPause)) {
    const { items } = await search(space, { ...query, option: "size(200)" });
    const found = items.map(idOf).filter((id) => id.startsWith(space.namespace));
    if (isDeepStrictEqual(found.toSorted(), ids.toSorted())) return;
    if (performance.now() >= deadline) {
      const expected = `${withQuery(searchPath, query)} to come to find ${show(ids.map(nameOf))}`;
      const actual = `${show(found.map(nameOf))} after ${patience / 1000} s`;
      throw new Deviation({ rule: rules.index, expected, actual, stalled: true });
    }
    await delay(pause);
  }
}

/** All the events of a streamed search, which has to end by itself. */
export async function streamSearch(api: Api, query: Query, lastEventId?: string): Promise<ServerEvent[]> {
  const path = withQuery(searchPath, query);
  const headers = { accept: eventStreamType, ...(lastEventId !== undefined && { "last-event-id": lastEventId }) };
  const reply = await api.expect(200, "GET", path, undefined, { headers }).catch((error: unknown) => {
    if (!(error instanceof Deviation && error.details.stalled)) throw error;
    throw new Deviation({ ...error.details, rule: rules.streamed, expected: `the stream ${path} to close` });
  });
  expectThat(isEventStream(reply), `${path} to be ${eventStreamType}`, reply.headers["content-type"], rules.streamed);
  return new SseParser().feed(Buffer.from(reply.text));
}

export async function expectStreamed(api: Api, query: Query, names: string[], lastEventId?: string): Promise<void> {
  const things = (await streamSearch(api, query, lastEventId)).filter(({ data }) => data !== "").map(dataOf);
  const from = lastEventId === undefined ? "" : ` after ${nameOf(lastEventId)}`;
  expectEqual(namesOf(things), names, `the Things streamed by ${withQuery(searchPath, query)}${from}`);
}

export const dataOf = ({ data }: ServerEvent): unknown => parseJson(data) ?? data;
