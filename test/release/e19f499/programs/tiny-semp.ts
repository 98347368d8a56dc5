import assert from "node:assert/strict";
import { test } from "node:test";
import * as semp from "../recorded/tiny-semp/generated/index.js";
import { assertHas, listen, send, some, take } from "./support.js";

const base = "/SEMP/v2/config";
const pages: Record<string, { names: string[]; next?: string }> = {
  first: { names: ["a", "b"], next: "empty" },
  empty: { names: [], next: "last" },
  last: { names: ["c"] },
  loop: { names: [], next: "loop" },
};

const handlers = some<semp.Handlers>({
  getSites: ({ query: { cursor = "first", count } }) => {
    if (!pages[cursor] || count !== 2) throw new semp.HttpError(400, "No such page");
    const { names, next } = pages[cursor];
    const paging = next === undefined ? undefined : { cursorQuery: next };
    return {
      status: 200,
      body: { data: names.map((siteName) => ({ siteName })), meta: { responseCode: 200, paging } },
    };
  },
  deleteSite: ({ path }) => {
    throw new semp.HttpError(Number(path.siteName), "Refused");
  },
});

test("pages() and all() follow the cursor", async (context) => {
  const { getSites } = semp.createClient({ baseUrl: (await listen(context, semp.createServer(handlers))) + base });
  assert.deepEqual(
    (await take(getSites.pages({ query: { count: 2 } }))).map(({ data }) => data?.length),
    [2, 0, 1],
  );
  assert.deepEqual(
    (await take(getSites.all({ query: { count: 2 } }))).map(({ siteName }) => siteName),
    ["a", "b", "c"],
  );
  assertHas(await take(getSites.all({ query: { count: 2, cursor: "last" } })), [{ siteName: "c" }]);
  await assert.rejects(take(getSites.all()), { name: "ResponseError", status: 400 });
  await assert.rejects(take(getSites.pages({ query: { count: 2, cursor: "loop" } }), 5), semp.ResponseError);
});

test("the server refuses in SEMP's envelope", async (context) => {
  const url = (await listen(context, semp.createServer(handlers))) + base;
  const error = { code: 6, status: "NOT_FOUND", description: "Problem with DELETE: Refused" };
  assertHas(await send("DELETE", `${url}/sites/404`), {
    status: 400,
    contentType: "application/json",
    body: { meta: { error, request: { method: "DELETE", uri: `${url}/sites/404` }, responseCode: 400 } },
  });
  const refusal = async (method: string, path: string, body?: unknown) => {
    const answer = await send(method, url + path, body);
    return `${answer.status} ${answer.body.meta.error.code} ${answer.body.meta.error.status}`;
  };
  assert.equal(await refusal("DELETE", "/sites/401"), "401 72 UNAUTHORIZED");
  assert.equal(await refusal("DELETE", "/sites/403"), "403 72 UNAUTHORIZED");
  assert.equal(await refusal("DELETE", "/sites/409"), "400 10 ALREADY_EXISTS");
  assert.equal(await refusal("DELETE", "/sites/413"), "400 27 PARSE_ERROR");
  assert.equal(await refusal("DELETE", "/sites/431"), "414 27 PARSE_ERROR");
  assert.equal(await refusal("DELETE", "/sites/501"), "501 14 NOT_SUPPORTED");
  assert.equal(await refusal("DELETE", "/sites/503"), "503 2 FAIL");
  assert.equal(await refusal("GET", "/nowhere"), "400 535 INVALID_PATH");
  assert.equal(await refusal("PUT", "/sites"), "400 14 NOT_SUPPORTED");
  assert.equal(await refusal("GET", "/sites?count=0"), "400 11 INVALID_PARAMETER");
  assert.equal(await refusal("POST", "/sites", {}), "400 228 MISSING_PARAMETER");
  assert.equal(await refusal("POST", "/sites"), "400 27 PARSE_ERROR");
});

test("the mock pages, and keeps to each key of the overlay", async (context) => {
  const mock = await semp.startMock({ auth: true });
  context.after(() => mock.stop());
  const as = (name: string) =>
    semp.createClient({ baseUrl: mock.url, headers: { authorization: `Basic ${btoa(`${name}:${name}`)}` } });
  const [admin, tenant] = [as("admin"), as("tenant")];
  const path = { siteName: "north" };
  assertHas(await admin.createSite({ body: path }), { status: 200 });
  assertHas(await take(admin.getSites.pages({ query: { count: 1 } })), [
    { data: [{ siteName: "main" }] },
    { data: [path] },
  ]);

  assertHas(await admin.createLine({ path, body: { lineName: "a" } }), { status: 200 });
  assertHas(await admin.createLine({ path, body: { lineName: "b", spareName: "a" } }), { status: 200 });
  assertHas(await admin.deleteLine({ path: { ...path, lineName: "a" } }), { status: 400 });
  assertHas(await admin.deleteSite({ path }), { status: 400 });
  assertHas(await admin.deleteSite({ path: { siteName: "main" } }), { status: 400 });
  assertHas(await tenant.getSite({ path: { siteName: "main" } }), { status: 200 });
  assertHas(await tenant.getSite({ path }), { body: { meta: { error: { status: "UNAUTHORIZED" } } } });
});
