import type { IncomingMessage } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { expect, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { serve } from "./servers.js";

const integer = { type: "integer" };
const [shelf, book] = [object({ id: integer, name: text }), ref("Book")];
const gone = { 204: { description: "" }, 404: { description: "" } };
const query = Object.entries({
  limit: { ...integer, maximum: 50 },
  offset: integer,
  genre: { enum: ["poem", "play"] },
  minPages: integer,
});
const document = openapi(
  {
    "/shelves": { post: { requestBody: json(shelf), responses: { 201: json(shelf) } } },
    "/shelves/{shelfId}": {
      parameters: [inPath("shelfId", integer)],
      get: { responses: { 200: json(shelf), 404: gone[404] } },
      delete: { responses: gone },
    },
    "/shelves/{shelfId}/books": {
      parameters: [inPath("shelfId", integer)],
      get: {
        parameters: query.map(([name, schema]) => ({ name, in: "query", schema })),
        responses: { 200: json({ type: "array", items: book }) },
      },
      post: { requestBody: json(book), responses: { 201: json(book) } },
    },
    "/shelves/{shelfId}/books/{id}": {
      parameters: [inPath("shelfId", integer), inPath("id", integer)],
      get: { responses: { 200: json(book), 404: gone[404] } },
      patch: {
        requestBody: { content: { "application/merge-patch+json": { schema: book } } },
        responses: { 200: json(book), 202: gone[204] },
      },
      delete: { responses: gone },
    },
  },
  {
    Book: object({
      id: { ...integer, readOnly: true },
      title: text,
      blurb: text,
      pages: integer,
      tags: { type: "array", items: text },
      genre: { enum: ["poem", "play"] },
      code: { ...text, writeOnly: true },
    }),
  },
);

function library(fault: string) {
  const rows = new Map<number, any>();
  let count = 0;
  const shown = ({ code, ...row }: any) => {
    delete row.shelfId;
    return fault === "leaks" && code ? { ...row, hint: `is ${code}` } : row;
  };
  function list(shelfId: number, search: URLSearchParams) {
    const [limit, offset] = [Number(search.get("limit") ?? 50), Number(search.get("offset") ?? 0)];
    const start = offset + (offset === 0 ? 0 : ({ skips: 1, repeats: -1 }[fault] ?? 0));
    return [...rows.values()]
      .filter((row) => row.shelfId === shelfId || (fault === "lists all" && row.shelfId))
      .filter((row) => fault === "ignores genre" || row.genre === (search.get("genre") ?? row.genre))
      .filter(
        (row) =>
          !search.has("minPages") ||
          (fault === "turns a bound" ? row.pages <= +search.get("minPages")! : row.pages >= +search.get("minPages")!),
      )
      .slice(start, start + limit + Number(fault === "exceeds"))
      .map(shown);
  }
  function patch(row: any, body: any) {
    if (fault === "drops") delete row.tags;
    for (const [name, value] of Object.entries(body)) {
      if (value !== null) row[name] = value;
      else if (fault !== "keeps nulls") delete row[name];
    }
  }
  async function answer(request: IncomingMessage): Promise<[number, unknown?]> {
    const { pathname, searchParams } = new URL(request.url!, "http://localhost");
    const [, , shelfId, books, id] = pathname.split("/");
    const body = JSON.parse((await textOf(request)) || "{}");
    if (request.method === "POST") {
      rows.set(++count, {
        ...body,
        ...(fault === "loses tags" && { tags: [] }),
        ...(fault === "respells" && body.title && { title: body.title.toUpperCase() }),
        id: count,
        shelfId: books && +shelfId,
      });
      return [201, shown(rows.get(count))];
    }
    if (books && !id) return [200, list(+shelfId, searchParams)];
    const row = rows.get(+(id ?? shelfId));
    const isLoose = fault === `${request.method} ignores the shelf`;
    if (!row || (books && row.shelfId !== +shelfId && !isLoose)) return [404];
    if (request.method === "DELETE") return (rows.delete(row.id), [204]);
    if (request.method === "PATCH" && fault === "takes its time")
      return (setTimeout(() => patch(row, body), 20), [202]);
    if (request.method === "PATCH") patch(row, body);
    return [200, shown(row)];
  }
  return serve(async (request, response) => {
    const [status, body] = await answer(request);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
}

const only = ["crud", "listing"];
const troubles = ({ results }: Awaited<ReturnType<typeof verify>>) =>
  results.flatMap(({ name, outcome, findings, reason }) =>
    outcome === "passed" ? [] : `${name}: ${findings[0]?.rule.id ?? reason}`,
  );

test.for<[string, string[]]>([
  ["has no fault", []],
  ["takes its time", []],
  ["loses tags", ["crud/lifecycle: memory"]],
  ["respells", ["crud/lifecycle: adjusted"]],
  ["drops", ["crud/patch: patch"]],
  ["keeps nulls", ["crud/patch: null"]],
  ["GET ignores the shelf", ["crud/scope: scope"]],
  ["DELETE ignores the shelf", ["crud/scope: scope"]],
  ["leaks", ["crud/write-only: write-only"]],
  ["skips", ["listing/pages: pages"]],
  ["repeats", ["listing/pages: pages"]],
  ["exceeds", ["listing/pages: limit"]],
  ["ignores genre", ["listing/filters: filter"]],
  ["turns a bound", ["listing/filters: filter"]],
])("a server that %s gets %j", async ([fault, wanted]) => {
  const report = await verify({ contract: (await contractOf(document)).contract, url: await library(fault), only });
  expect([troubles(report), report.leftovers]).toEqual([wanted, []]);
});

test("a listing that has the records of every parent is found out", async () => {
  const report = await verify({
    contract: (await contractOf(document)).contract,
    url: await library("lists all"),
    only: ["crud/scope"],
  });
  expect(troubles(report)).toEqual(["crud/scope: scope"]);
});

test("the mock passes, and the report tells what was reached", async () => {
  const { contract, url } = await mockOf(document, { populate: 6 });
  const report = await verify({ contract, url, only });
  expect(troubles(report)).toEqual([]);
  expect(report.coverage).toEqual({ operations: 8, called: 8, succeeded: 8, notReached: [] });
  const { coverage } = await verify({ contract, url, only: ["responses/read-existing", "listing"], readOnly: true });
  expect(coverage!.notReached).toContainEqual({ operation: "POST /shelves", reason: "no check of this run calls it" });
});

test("a title that the address is made of is left alone, and a list may lose unknown user names", async () => {
  const page = object({ title: text, body: text, editor_username: { type: "array", items: text } }, ["title"]);
  const one = { 200: json({ allOf: [page, object({ path: { ...text, readOnly: true } })] }), 404: gone[404] };
  const { contract } = await contractOf(
    openapi({
      "/pages": { post: { requestBody: json(page), responses: one } },
      "/pages/{path}": {
        parameters: [inPath("path")],
        get: { responses: one },
        patch: { requestBody: json({ ...page, required: [] }), responses: one },
        delete: { responses: gone },
      },
    }),
  );
  const pages = new Map<string, any>();
  const url = await serve(async (request, response) => {
    const [path, given] = [request.url!.split("/")[2]!, JSON.parse((await textOf(request)) || "{}")];
    const next = { ...pages.get(path), ...given, editor_username: [] };
    next.path = `${next.title}.html`;
    if (request.method !== "POST" && !pages.delete(path)) return void response.writeHead(404).end();
    if (request.method === "DELETE") return void response.writeHead(204).end();
    pages.set(next.path, next);
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(next));
  });
  const report = await verify({ contract, url, only: ["crud"] });
  expect([troubles(report), report.leftovers]).toEqual([["crud/lifecycle: adjusted"], []]);
});

test("a DELETE that succeeds at a guessed address, and removes nothing, is no fault", async () => {
  const member = object({ id: { ...integer, readOnly: true }, email: { ...text, format: "email" } }, ["email"]);
  const { contract, url } = await mockOf(
    openapi({
      "/members": {
        get: { responses: { 200: json({ type: "array", items: member }) } },
        post: { requestBody: json(member), responses: { 201: json(member) } },
      },
      "/members/{handle}": { parameters: [inPath("handle")], delete: { responses: { 204: gone[204] } } },
    }),
  );
  const { results } = await verify({ contract, url, only: ["crud/lifecycle"] });
  expect(results).toMatchObject([
    { outcome: "skipped", reason: expect.stringContaining("which field is the address") },
  ]);
});
