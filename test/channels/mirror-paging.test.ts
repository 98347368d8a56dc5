import { expect, onTestFinished, test } from "vitest";
import { contractClient, createMirror } from "../../runtime/client/index.js";
import { inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";

const size = { name: "limit", in: "query", schema: { type: "integer", default: 2 } };
const books = { type: "array", items: ref("Book") };
const ids = ["a", "b", "c", "d", "e"];

function library(name: string, type: string, page: object) {
  const shelf = inPath("shelfId");
  const item = (schema: string) => ({
    get: { responses: { 200: json(ref(schema)) } },
    delete: { responses: { 204: { description: "" } } },
  });
  const event = object({ type: { enum: ["book.created", "book.updated", "book.deleted"] }, book: ref("Book") }, [
    "type",
    "book",
  ]);
  const events = { description: "", content: { "text/event-stream": { schema: event } } };
  const paths = {
    "/shelves": { get: { responses: { 200: json({ type: "array", items: ref("Shelf") }) } } },
    "/shelves/{shelfId}": { parameters: [shelf], ...item("Shelf") },
    "/shelves/{shelfId}/books": {
      get: { parameters: [shelf, size, { name, in: "query", schema: { type } }], responses: { 200: json(page) } },
    },
    "/shelves/{shelfId}/books/{id}": { parameters: [shelf, inPath("id")], ...item("Book") },
    "/shelves/{shelfId}/events": { get: { operationId: "follow", parameters: [shelf], responses: { 200: events } } },
  };
  return openapi(paths, { Shelf: object({ id: text }), Book: object({ id: text, title: text }) });
}

test.for([
  ["offset", "integer", books, true],
  ["offset", "integer", books, false],
  ["page", "integer", object({ items: books, total: { type: "integer" } }), false],
  ["starting_after", "string", object({ data: books, has_more: { type: "boolean" } }), false],
] as const)(
  "a mirror gets all of one parent's pages by %s, though a delete shifts them (%#)",
  async ([name, type, page, hasLinks]) => {
    const fixtures = {
      "/shelves": [{ id: "s" }, { id: "t" }],
      "/shelves/s/books": ids.map((id) => ({ id })),
      "/shelves/t/books": [{ id: "other" }],
    };
    const { mock, contract } = await mockOf(library(name, type, page), { fixtures, live: true });
    let deleted: Promise<unknown> | undefined;
    const meddling = async (url: string, init: RequestInit) => {
      const response = await fetch(url, init);
      if (url.includes("/books")) await (deleted ??= fetch(`${mock.url}/shelves/s/books/a`, { method: "DELETE" }));
      const headers = [...response.headers].filter(([header]) => hasLinks || header !== "link");
      return new Response(response.body, { status: response.status, headers });
    };
    const client = contractClient(contract, { baseUrl: mock.url, fetch: meddling }) as any;
    const mirror = createMirror(client.followStream({ path: { shelfId: "s" } }));
    onTestFinished(() => mirror.close());
    await mirror.until((records) => !records.has("a"));
    expect([...mirror.records.keys()].sort()).toEqual(ids.slice(1));
  },
);
