import { expect, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { contractOf, inPath, json, mockOf, object, openapi, text } from "../support/contracts.js";
import { serve } from "./servers.js";

const get = (more = {}) => ({ get: { responses: { 200: { description: "" } }, ...more } });

test("a GET that may change data is not sent", async () => {
  const { contract, url, mock } = await mockOf(
    openapi({ "/reset": get({ "x-livespec": { safe: false } }), "/rpc?do=purge": get(), "/rpc?do=list": get() }),
  );
  expect((await verify({ contract, url })).counts).toMatchObject({ passed: 1, skipped: 2, failed: 0 });
  expect(mock.control.requests().filter((request) => /reset|purge/.test(request.url))).toEqual([]);
});

test("a header that is negotiated need not be refused", async () => {
  const parameters = [{ name: "Accept-Language", in: "header", schema: { ...text, enum: ["de"] } }];
  const { contract, url } = await mockOf(openapi({ "/": get({ parameters }) }));
  expect((await verify({ contract, url })).ok).toBe(true);
});

test("an operation that only switches protocols is skipped, and the mock says that it cannot", async () => {
  const { contract, url } = await mockOf(openapi({ "/socket": get({ responses: { 101: { description: "" } } }) }));
  expect((await verify({ contract, url })).counts).toMatchObject({ passed: 0, skipped: 1, failed: 0 });
  const response = await fetch(`${url}/socket`);
  expect([response.status, await response.text()]).toEqual([501, expect.stringContaining("only switches protocols")]);
});

test.for(["", ".."])("a listed id of %j is not put in a path", async (id) => {
  const record = object({ id: text });
  const { contract } = await contractOf(
    openapi({
      "/notes": get({ responses: { 200: json({ type: "array", items: record }) } }),
      "/notes/{id}": get({ parameters: [inPath("id")], responses: { 200: json(record) } }),
    }),
  );
  const url = await serve(({ url: path }, response) => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(path === "/notes" ? [{ id }] : { id: "a" }));
  });
  const { counts } = await verify({ contract, url, only: ["responses"] });
  expect(counts).toMatchObject({ passed: 2, failed: 0 });
});
