import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { contractClient, ResponseError } from "../../runtime/client/index.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";

const integer = { type: "integer" };
const books = { type: "array", items: ref("Book") };
const ids = ["a", "b", "c", "d", "e"];
const records = (some: string[]) => some.map((id) => ({ id }));
const inQuery = (name: string, schema: object, more = {}) => ({ name, in: "query", schema, ...more });
const limit = inQuery("limit", { ...integer, default: 2 });

function library(parameters: object[], page: object, more = {}) {
  const paths = {
    "/books": { get: { operationId: "list", parameters, responses: { 200: json(page) } } },
    "/books/{id}": { get: { parameters: [inPath("id")], responses: { 200: json(ref("Book")) } } },
    ...more,
  };
  return openapi(paths, { Book: object({ id: text, title: text }) });
}

async function idsIn(iterable: AsyncIterable<any>, into: string[] = []) {
  for await (const { id } of iterable) into.push(id);
  return into;
}

async function clientOfMock(document: object, hasLinks = false) {
  const { mock, contract } = await mockOf(document, { fixtures: { "/books": records(ids) } });
  const send = async (url: string, init: RequestInit) => {
    const response = await fetch(url, init);
    const headers = [...response.headers].filter(([name]) => hasLinks || name !== "link");
    return new Response(response.body, { status: response.status, headers });
  };
  return contractClient(contract, { baseUrl: mock.url, fetch: send }) as any;
}

/** A server that answers each request with what `answer` gives for its URL. */
async function serving(answer: (url: URL) => { body?: unknown; status?: number; link?: string }) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    const { body, status = 200, link } = answer(new URL(request.url!, url));
    const headers = { "content-type": "application/json", ...(link && { link: `<${link}>; rel="next"` }) };
    response.writeHead(status, headers).end(JSON.stringify(body));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const listOf = async (document: object) =>
    (contractClient((await contractOf(document)).contract, { baseUrl: url }) as any).list;
  return { url, requests, listOf };
}

const byOffset = library([limit, inQuery("offset", integer)], books);
const byPage = library([limit, inQuery("page", integer)], books);
const byCursor = library([limit, inQuery("cursor", text)], object({ items: books, next_cursor: text }));
const withTotal = library([limit, inQuery("offset", integer)], object({ items: books, total: integer }));
const byLink = library([limit], books);

test.for(
  Object.entries({
    offset: byOffset,
    "offset with a total": withTotal,
    page: byPage,
    cursor: byCursor,
    token: library([limit, inQuery("pageToken", text)], object({ books, nextPageToken: text })),
    id: library([limit, inQuery("starting_after", text)], object({ data: books, has_more: { type: "boolean" } })),
    "next URL": library([limit], object({ results: books, next: { type: ["string", "null"], format: "uri" } })),
    "a member of an object": library(
      [inQuery("page", object({ number: integer, size: { ...integer, default: 2 } }), { style: "deepObject" })],
      books,
    ),
    Link: byLink,
  }),
)("a listing is walked by %s", async ([style, document]) => {
  const { list } = await clientOfMock(document, style === "Link");
  expect(await idsIn(list.all())).toEqual(ids);
  const pages = [];
  for await (const page of list.pages()) pages.push(page);
  expect(pages).toHaveLength(3);
});

test("a search pages through its body", async () => {
  const post = {
    operationId: "search",
    requestBody: json(object({ limit: integer, cursor: text })),
    responses: { 200: json(object({ items: books, next_cursor: text })) },
  };
  const { search } = await clientOfMock(library([], books, { "/books/search": { post } }));
  expect(await idsIn(search.all({ body: { limit: 2 } }))).toEqual(ids);
});

test("a walk goes on from where the input starts", async () => {
  expect(await idsIn((await clientOfMock(withTotal)).list.all({ query: { offset: 1 } }))).toEqual(ids.slice(1));
  expect(await idsIn((await clientOfMock(byPage)).list.all({ query: { page: 2 } }))).toEqual(ids.slice(2));
});

test("a listing with no paging has no iterators", async () => {
  expect((await clientOfMock(library([], books))).list.all).toBeUndefined();
});

test.for([{ body: records(["a", "b"]) }, { status: 404 }])("a page past the last may be %j", async (past) => {
  const { listOf, requests } = await serving(({ search }) => (search ? past : { body: records(["a", "b"]) }));
  expect(await idsIn((await listOf(byPage)).all())).toEqual(["a", "b"]);
  expect(requests).toEqual(["/books", "/books?page=2"]);
});

test.for(
  Object.entries({
    "ignores the offset": [withTotal, () => ({ total: 100 })],
    "repeats its cursor": [byCursor, () => ({ next_cursor: "x" })],
    "gives new cursors for the same page": [
      byCursor,
      (url: URL) => ({ next_cursor: `${url.search.length}`.repeat(url.search.length + 1) }),
    ],
  } as const),
)("a server that promises more but %s ends the walk with an error", async ([, [document, rest]]) => {
  const { listOf } = await serving((url) => ({ body: { items: records(["a", "b"]), ...rest(url) } }));
  const seen: string[] = [];
  await expect(idsIn((await listOf(document)).all(), seen)).rejects.toThrow(/list led back to an earlier page/);
  expect(seen).toEqual(["a", "b"]);
});

test("a refusal of a promised page is thrown", async () => {
  const { listOf } = await serving(({ search }) =>
    search ? { status: 404 } : { body: { items: records(["a"]), total: 2 } },
  );
  await expect(idsIn((await listOf(withTotal)).all())).rejects.toMatchObject({ name: "ResponseError", status: 404 });
});

test("where a Link header carries the token, its absence ends the walk", async () => {
  const document: any = library([inQuery("page_token", text)], books);
  const { listOf, requests } = await serving(({ search }) =>
    search ? { body: records(["b"]) } : { body: records(["a"]), link: "/books?page_token=t" },
  );
  expect(await idsIn((await listOf(document)).all())).toEqual(["a", "b"]);
  document.paths["/books"].get.responses[200].headers = { Link: { schema: text } };
  expect(await idsIn((await listOf(document)).all({ query: { page_token: "t" } }))).toEqual(["b"]);
  expect(requests).toEqual(["/books", "/books?page_token=t", "/books?page_token=t"]);
});

test("a link never leads to another origin", async () => {
  const other = await serving(() => ({ body: [] }));
  const links: Record<string, string> = {
    "/books": `${other.url}/books?at=2`,
    "/books?at=2": "/books/pages/3",
    "/books/pages/3": `${other.url}/books/pages/4`,
  };
  const { listOf, requests } = await serving(({ pathname, search }) => ({
    body: records([pathname + search]),
    link: links[pathname + search],
  }));
  const failure = await idsIn((await listOf(byLink)).all()).catch((error) => error);
  expect(failure).toBeInstanceOf(ResponseError);
  expect(failure.message).toContain("another origin");
  expect([requests, other.requests]).toEqual([Object.keys(links), []]);
});

test("a listing of no collection has iterators if its page holds one list", async () => {
  const next = { type: ["string", "null"], format: "uri" };
  const names = { type: "array", items: text };
  const tags = (page: object) => openapi({ "/tags": { get: { operationId: "list", responses: { 200: json(page) } } } });
  const { listOf } = await serving(({ search }) => ({
    body: search ? { data: ["c"], links: { next: null } } : { data: ["a", "b"], links: { next: "/tags?after=b" } },
  }));
  const seen = [];
  for await (const tag of (await listOf(tags(object({ data: names, links: object({ next }) })))).all()) seen.push(tag);
  expect(seen).toEqual(["a", "b", "c"]);
  expect((await listOf(tags(object({ red: names, blue: names, links: object({ next }) })))).all).toBeUndefined();
});
