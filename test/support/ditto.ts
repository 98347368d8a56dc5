import { expect } from "vitest";
import { type MockOptions, startMock } from "../../generated/ditto/index.js";
import { type Api, apiAt, eventsOf } from "./api.js";

type Headers = Record<string, string>;
export type Query = Record<string, string>;
export type Answer = Awaited<ReturnType<Api["send"]>>;

export const asStream = { accept: "text/event-stream" };
export const withQuery = (path: string, query: Query) => `${path}?${new URLSearchParams(query).toString()}`;
export const idsOf = (things: { thingId?: string }[]) => things.map(({ thingId }) => thingId);

/** A client for one version of the API, which sends `always` with each request. */
export function dittoAt(url: string, always: Headers = {}) {
  const api = apiAt(url);
  const send = (method: string, path: string, body?: unknown, headers?: Headers) =>
    api.send(method, path, JSON.stringify(body), { ...always, ...headers });
  const get = (path: string, headers?: Headers) => send("GET", path, undefined, headers);
  const stream = async (path: string, headers?: Headers) =>
    eventsOf(await api.open("GET", path, undefined, { ...always, ...asStream, ...headers }));
  const read = async (path: string) => bodyOf(await get(path));

  return {
    url,
    raw: api,
    send,
    get,
    read,
    stream,
    post: (path: string, body?: unknown) => send("POST", path, body),
    put: (path: string, body?: unknown, headers?: Headers) => send("PUT", path, body, headers),
    patch: (path: string, body: unknown, headers?: Headers) =>
      send("PATCH", path, body, { "content-type": "application/merge-patch+json", ...headers }),
    delete: (path: string, headers?: Headers) => send("DELETE", path, undefined, headers),
    search: (query: Query) => read(withQuery("/search/things", query)),
    /** Every event of a streamed search. */
    async streamSearch(query: Query, after?: string) {
      const events = await stream(withQuery("/search/things", query), after ? { "last-event-id": after } : {});
      expect(events.status).toBe(200);
      return events.untilEnd();
    },
    /** A function that gives the data of a stream's next event, keep-alives aside. */
    async follow(query: Query, path = "/things") {
      const events = await stream(withQuery(path, query));
      expect(events.status).toBe(200);
      return async function next(): Promise<any> {
        const event = await events.next();
        return event?.data === "" ? next() : event?.data;
      };
    },
  };
}

/** A mock of the bundled contract. The caller stops it, so that a file can share one. */
export async function startDitto(options: MockOptions = {}) {
  const mock = await startMock(options);
  const api = dittoAt(mock.url);
  let count = 0;
  const newNamespace = () => `test.n${++count}`;
  async function create(thingId: string, thing: object = {}) {
    bodyOf(await api.put(`/things/${thingId}`, thing), 201);
    return { thingId, path: `/things/${thingId}` };
  }
  return {
    ...api,
    mock,
    v1: dittoAt(mock.url.replace(/2$/, "1")),
    newNamespace,
    create,
    /** A Thing that no other test uses. */
    newThing: (thing?: object) => create(`${newNamespace()}:x`, thing),
    /** A new namespace with a Thing of each name, which has the given attributes. */
    async newThings(attributesByName: Record<string, object>) {
      const namespace = newNamespace();
      for (const [name, attributes] of Object.entries(attributesByName))
        await create(`${namespace}:${name}`, { attributes });
      return namespace;
    },
  };
}

export type Ditto = Awaited<ReturnType<typeof startDitto>>;

export function bodyOf({ status, body }: Answer, expected = 200) {
  expect(status, JSON.stringify(body)).toBe(expected);
  return body;
}

/** The error body of D9. */
export function expectDittoError({ status, headers, body }: Answer, expected: number, error?: string) {
  expect({ status, body }).toMatchObject({
    status: expected,
    body: { status: expected, error: error ?? expect.any(String), message: expect.stringMatching(/\w/) },
  });
  expect(headers["content-type"]).toContain("application/json");
  expect(["status", "error", "message", "description", "href"]).toEqual(expect.arrayContaining(Object.keys(body)));
}

export const fan = {
  attributes: { site: "dock", size: { w: 60, h: 40 } },
  features: { fan: { properties: { rpm: 850, running: true } } },
};
