import { describe, expect, test } from "vitest";
import type { Api } from "../../support/api.js";
import { inPath, json, mockOf, object, openapi, text } from "../../support/contracts.js";

const [integer, flag] = [{ type: "integer" }, { type: "boolean" }];
const orNull = { type: ["string", "null"] };
const toy = object({ id: integer, name: text, rank: integer });
const toys = { type: "array", items: toy };
const inQuery = (all: object) => Object.entries(all).map(([name, schema]) => ({ name, in: "query", schema }));

function shop(query: object, page: object, more = {}, document = {}) {
  const list = {
    parameters: inQuery({ limit: integer, sort: text, ...query }),
    responses: { 200: { ...json(page), ...more } },
  };
  const remove = { parameters: [inPath("id", integer)], responses: { 204: { description: "" } } };
  return openapi(
    {
      "/toys": { get: list, post: { requestBody: json(toy), responses: { 201: json(toy) } } },
      "/toys/{id}": { delete: remove },
    },
    {},
    document,
  );
}
const fixtures = { "/toys": [..."abcde"].map((name, index) => ({ id: index + 1, name, rank: 9 - index })) };
const inLink = ({ headers }: any) => /<([^>]*)>; rel="next"/.exec(headers.link ?? "")?.[1];
const withValue = (name: string, value: unknown) => (value ? `${name}=${value}` : undefined);

/** The query, the page's other fields, and how a client gets from an answer to the next request. */
const styles: Record<string, [object, object, (answer: any) => string | undefined]> = {
  cursor: [{ cursor: text }, { next_cursor: orNull }, ({ body }) => withValue("cursor", body.next_cursor)],
  "a required token": [
    { pageToken: text },
    { nextPageToken: text },
    ({ body }) => withValue("pageToken", body.nextPageToken),
  ],
  "a nested token": [
    { continue: text },
    { metadata: object({ continue: text }) },
    ({ body }) => withValue("continue", body.metadata.continue),
  ],
  "the last id": [
    { starting_after: text },
    { has_more: flag },
    ({ body }) => withValue("starting_after", body.has_more && body.data.at(-1).id),
  ],
  "an id that is a number": [
    { after: integer },
    { next_cursor: { type: ["integer", "null"] } },
    ({ body }) => withValue("after", body.next_cursor),
  ],
  "a token called offset": [
    { offset: text },
    { next_page: { ...object({ offset: text }), type: ["object", "null"] } },
    ({ body }) => withValue("offset", body.next_page?.offset),
  ],
  "the URL of an offset": [
    { offset: integer },
    { next: { ...orNull, format: "uri" } },
    ({ body }) => body.next ?? undefined,
  ],
  "the URL of a page": [
    { page: integer },
    { _links: object({ next: object({ href: text }, ["href"]) }) },
    ({ body }) => body._links.next?.href,
  ],
  "an object in the query": [
    { "page[after]": text },
    { links: object({ next: orNull }) },
    ({ body }) => body.links.next ?? undefined,
  ],
  "an undeclared Link": [{ page: integer }, {}, inLink],
  "a Link with no parameter to carry it": [{}, {}, inLink],
};

async function walk(api: Api, start: string, nextOf: (answer: any) => string | undefined, between = async () => {}) {
  const names: string[] = [];
  for (let path: string | undefined = start; path !== undefined && names.length < 20;) {
    const answer: any = await api.get(path);
    expect(answer.status, JSON.stringify(answer.body)).toBe(200);
    if (names.push(...answer.body.data.map(({ name }: any) => name)) <= 2) await between();
    const next = nextOf(answer);
    expect(inLink(answer) === undefined).toBe(next === undefined);
    if (next?.includes("://")) expect(new URL(next).origin).toBe(api.url);
    path = next?.includes("://") ? next.slice(api.url.length) : next && `${start}&${next}`;
  }
  return names.join("");
}

describe.for(Object.entries(styles))("paging by %s", ([, [query, fields, nextOf]]) => {
  const open = () =>
    mockOf(shop(query, object({ data: toys, ...fields }, ["data", ...Object.keys(fields)])), { fixtures });

  test("gives each record once, in any order, and ends", async () => {
    const api = await open();
    expect(await walk(api, "/toys?limit=2", nextOf)).toBe("abcde");
    expect(await walk(api, "/toys?limit=2&sort=rank", nextOf)).toBe("edcba");
    expect(await walk(api, "/toys?limit=5", nextOf)).toBe("abcde");
  });

  test("skips and repeats nothing when writes come between pages", async () => {
    const api = await open();
    const write = async () => {
      await Promise.all([api.delete("/toys/1"), api.delete("/toys/2"), api.post("/toys", { name: "f" })]);
    };
    expect(await walk(api, "/toys?limit=2", nextOf, write)).toBe("abcdef");
  });
});

test("a page tells its counts, in the body and in headers", async () => {
  const meta = object({ total: integer, count: integer, page: integer, total_pages: integer, per_page: integer });
  const headers = { "X-Total-Count": { schema: integer }, "X-Next-Page": { schema: text } };
  const api = await mockOf(shop({ page: integer }, object({ data: toys, meta }), { headers }), { fixtures });
  const [second, last] = [await api.get("/toys?limit=2&page=2"), await api.get("/toys?limit=2&page=3")];
  expect(last.body.meta).toEqual({ total: 5, count: 1, page: 3, total_pages: 3, per_page: 2 });
  expect([second, last].map(({ headers }) => [headers["x-total-count"], headers["x-next-page"]])).toEqual([
    ["5", "3"],
    ["5", undefined],
  ]);
  const third = inLink(second)!.slice(api.url.length);
  expect((await api.get(third.replace("page=3", "page=1"))).body.data[0].name).toBe("a");
});

test("a declared default size holds, a client can walk back, and a cursor that means nothing is refused", async () => {
  const query = { limit: { ...integer, default: 2 }, cursor: text, ending_before: text };
  const api = await mockOf(shop(query, object({ data: toys, has_more: flag })), { fixtures });
  expect((await api.get("/toys")).body).toMatchObject({ data: [{ id: 1 }, { id: 2 }], has_more: true });
  expect((await api.get("/toys?ending_before=5")).body).toMatchObject({ data: [{ id: 3 }, { id: 4 }], has_more: true });
  expect((await api.get("/toys?ending_before=3")).body.has_more).toBe(false);
  expect(await api.get("/toys?cursor=Wzx")).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining("query.cursor") },
  });
});

test("no example leads a client to the real API, or on to another page", async () => {
  const vendor = "https://api.vendor.example";
  const headers = { Link: { schema: text, example: `<${vendor}/toys?page=2>; rel="next"` } };
  const page = object({ data: toys, has_more: flag, next_url: text, docs: text, links: object({ self: text }) }, [
    "next_url",
  ]);
  const example = {
    data: [],
    has_more: true,
    next_url: `${vendor}/x`,
    docs: `${vendor}/docs`,
    links: { self: "https://cdn.example/sales" },
  };
  const document: any = shop({}, page, { headers }, { servers: [{ url: vendor }] });
  document.paths["/sales"] = { get: { responses: { 200: { ...json(page, { example }), headers } } } };
  const api = await mockOf(document);
  const [stateful, stateless] = [await api.get("/toys"), await api.get("/sales")];
  expect([stateful.headers.link, stateless.headers.link, stateful.body.next_url]).toEqual([undefined, undefined, ""]);
  expect(stateless.body).toEqual({
    data: [],
    has_more: false,
    next_url: "",
    docs: `${api.url}/docs`,
    links: { self: `${api.url}/sales` },
  });
  await api.post("/toys", { name: `${vendor}/mine` });
  expect((await api.get(`/${api.url}/toys`)).body.data[0].name).toBe(`${vendor}/mine`);
});
