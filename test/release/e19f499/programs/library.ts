import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { generate, InputError, loadContract } from "livespec";
import * as ditto from "livespec/ditto";
import { createClient as createDittoClient } from "livespec/ditto/client";
import { FixturesText, startMock } from "livespec/mock";
import * as semp from "livespec/semp";
import { createClient as createSempClient } from "livespec/semp/client";
import { assertHas, send, take } from "./support.js";

test("generate writes the files, and finds drift", async () => {
  const options = { openapi: ["contracts/tiny-ditto/openapi.yaml"], dialect: "rest", out: "scratch/api" };
  const { drift } = await generate({ ...options, check: true });
  assertHas(
    drift.find(({ file }) => basename(file) === "client.ts"),
    { kind: "missing" },
  );
  const { written, removed } = await generate({ ...options, skeleton: "scratch/server" });
  assert.ok(
    written.some((file) => basename(file) === "main.ts") && removed.length === 0,
    "The skeleton is missing, or a file is removed",
  );
  assertHas(await generate({ ...options, check: true }), { drift: [] });
});

test("loadContract reads livespec.yaml, and refuses with an InputError", async () => {
  const { contract, fixtures, users } = await loadContract({ contract: "contracts/garden" });
  assertHas(contract, { title: "Garden", version: "1", dialect: "rest", basePath: "/v1" });
  assertHas(
    contract.collections.find(({ path }) => path === "/beds"),
    {
      itemPath: "/beds/{bedId}",
      id: { field: "id" },
      operations: { list: "listBeds", create: "createBed", read: "getBed", remove: "deleteBed" },
      envelopes: { listBeds: { response: ["data"] } },
    },
  );
  assert.match(readFileSync(fixtures!, "utf8"), /North/);
  assertHas(users, [
    { name: "head", password: "spade", token: "head-token", access: { global: "admin" } },
    { name: "visitor", scopes: ["look"] },
  ]);
  await assert.rejects(loadContract({ contract: "none.yaml" }), InputError);
});

test("startMock takes a loaded contract, and its options", async (context) => {
  const { contract } = await loadContract({ contract: "contracts/garden" });
  const urls: string[] = [];
  const mock = await startMock({
    contract,
    fixtures: new FixturesText("beds.yaml", "/beds: [{ id: 5, name: Fifth }]"),
    host: "127.0.0.1",
    port: 0,
    ldapPort: 0,
    maxStreams: 0,
    corsOrigins: ["https://app.example.org"],
    onRequest: ({ url }) => urls.push(url),
  });
  context.after(() => mock.stop());
  const response = await fetch(`${mock.url}/beds/5`, { headers: { origin: "https://app.example.org" } });
  assert.deepEqual(
    [response.status, response.headers.get("access-control-allow-origin")],
    [200, "https://app.example.org"],
  );
  assertHas(await send("GET", `${mock.url}/weather`), { status: 503 });
  assert.equal(urls[0], "/v1/beds/5");
});

test("the bundled SEMP and Ditto clients work on their mocks", async (context) => {
  const broker = await semp.startMock({ fixtures: { "/msgVpns": [{ msgVpnName: "a" }] } });
  const twins = await ditto.startMock({ fixtures: { "/things": [{ thingId: "org.example:a" }] } });
  context.after(() => Promise.all([broker.stop(), twins.stop()]));
  const vpns = createSempClient({ baseUrl: broker.url }).getMsgVpns.all({ query: { count: 1 } });
  assertHas(await take(vpns), [{ msgVpnName: "a" }, { msgVpnName: "default" }]);
  assertHas(await take(createDittoClient({ baseUrl: twins.url }).receiveSearch()), [{ id: "org.example:a" }]);
});
