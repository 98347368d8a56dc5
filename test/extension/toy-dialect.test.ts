import { expect, onTestFinished, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { suites } from "../../conformance/suites/registry.js";
import { dialects as generatorDialects } from "../../generator/dialects/registry.js";
import { startMock } from "../../mock/index.js";
import { dialects as mockDialects } from "../../mock/dialects/registry.js";
import { apiAt } from "../support/api.js";
import { contractOf, inPath, json, object, openapi, text } from "../support/contracts.js";
import { toySuite } from "./toy-dialect/conformance/suite.js";

// One line in each registry.
Object.assign(generatorDialects, { toy: () => import("./toy-dialect/generator/toy-dialect.js") });
Object.assign(mockDialects, { toy: () => import("./toy-dialect/mock/toy-dialect.js") });
Object.assign(suites, { toy: toySuite });

const document = openapi({
  "/squeak": { get: { operationId: "squeak", responses: { 200: json(object({ toys: { type: "integer" } })) } } },
  "/toys/{id}": {
    get: {
      operationId: "getToy",
      parameters: [inPath("id")],
      responses: { 200: json(object({ id: text, tag: text })) },
    },
  },
});

test("a dialect of three folders is detected, served with all that the core gives, and verified", async () => {
  const { contract, dialectReason } = await contractOf(document);
  expect([contract.dialect, dialectReason, contract.collections[0].id.field]).toEqual(["toy", "it has /squeak", "tag"]);

  const mock = await startMock({ contract, fixtures: { "/toys": [{ tag: "duck" }] } });
  onTestFinished(mock.stop);
  const api = apiAt(mock.url);
  expect(await api.get("/toys/duck")).toMatchObject({ headers: { "x-toy": "yes" }, body: { tag: "duck" } });
  expect(await api.get("/toys/bear")).toMatchObject({ status: 404, body: { ouch: expect.stringContaining("bear") } });
  await mock.add({ "/toys": [{ tag: "bear" }] });
  mock.addFault({ kind: "error", status: 503, message: "Asleep", once: true });
  expect([(await api.get("/squeak")).body, (await api.get("/squeak")).body]).toEqual([{ ouch: "Asleep" }, { toys: 2 }]);
  expect(mock.requests().map(({ status }) => status)).toEqual([200, 404, 503, 200]);

  expect(await verify({ contract, url: mock.url })).toMatchObject({ ok: true, results: [{ name: "toy/header" }] });
  const plain = await startMock({ contract: (await contractOf(document, {}, { dialect: "rest" })).contract });
  onTestFinished(plain.stop);
  expect(await verify({ contract, url: plain.url })).toMatchObject({ ok: false, results: [{ outcome: "failed" }] });
});
