import { expect, test } from "vitest";
import { eventsOf } from "../../support/api.js";
import { inPath, json, mockOf, object, openapi, text } from "../../support/contracts.js";

const problem = json(object({ code: { type: "integer" }, message: text }, ["code", "message"]));
const payment = object({ id: { type: "integer" }, account_id: { ...text, readOnly: true }, createTimestamp: text }, [
  "id",
]);
const accountId = inPath("accountId");

/** No request creates an account. */
const bank = openapi({
  "/accounts/{accountId}": {
    parameters: [accountId],
    get: { responses: { 200: json(object({ id: text })), 404: problem } },
  },
  "/accounts/{accountId}/payments": {
    parameters: [accountId],
    get: { responses: { 200: json({ type: "array", items: payment }), 404: problem } },
    post: {
      operationId: "pay",
      requestBody: json(object({ createTimestamp: text })),
      responses: { 201: json(payment), 404: problem, 422: problem, 503: problem },
    },
  },
  "/accounts/{accountId}/payments/{id}": {
    parameters: [accountId, inPath("id", { type: "integer" })],
    get: { responses: { 200: json(payment), 404: problem } },
  },
  "/events": {
    get: {
      operationId: "events",
      responses: { 200: { description: "", content: { "text/event-stream": { schema: text } } } },
    },
  },
});

test("an error fault keeps its status, and takes the body that is declared for it", async () => {
  const api = await mockOf(bank);
  const struck = (status: number) => {
    api.mock.control.addFault({ kind: "error", status, message: "Down", on: "pay", once: true });
    return api.post("/accounts/a/payments", {});
  };
  expect((await struck(503)).body).toEqual({ code: 503, message: "Down" });
  for (const status of [400, 409]) expect(await struck(status)).toMatchObject({ status, body: { detail: "Down" } });
});

test("a fault strikes a stream by its operation's name, and one that could never strike is refused", async () => {
  const api = await mockOf(bank);
  const { control } = api.mock;
  control.addFault({ kind: "error", status: 503, on: "events" });
  expect(eventsOf(await api.open("GET", "/events")).status).toBe(503);
  expect(() => control.addFault({ kind: "cutRename", on: "eventsStream" })).toThrow("no stream that tells of renames");
  expect(() => control.addFault({ kind: "withholdReady", on: "GET /events" })).toThrow("no stream with a ready event");
});

test("parents are taken to exist until fixtures name some, and again after a reset", async () => {
  const api = await mockOf(bank);
  const statuses = async () => [
    (await api.get("/accounts/z")).status,
    (await api.post("/accounts/z/payments", {})).status,
  ];
  await api.post("/accounts/a/payments", {});
  expect(await statuses()).toEqual([200, 201]);
  await api.mock.control.load({ "/accounts": [{ id: "a" }] });
  expect(await statuses()).toEqual([404, 404]);
  await api.mock.control.reset();
  expect(await statuses()).toEqual([200, 201]);
});

test("a record shows its parent's id, also after a move to a parent that is taken to exist", async () => {
  const api = await mockOf(bank);
  expect((await api.post("/accounts/a/payments", {})).body).toEqual({ id: 1, account_id: "a" });
  expect(await api.mock.control.move("/accounts/a/payments/1", { to: "/accounts/b", id: 9 })).toBe(
    "/accounts/b/payments/9",
  );
  expect((await api.get("/accounts/b/payments")).body).toEqual([{ id: 9, account_id: "b" }]);
});

test("a dump loads back with a field that has the name of one of the directory's", async () => {
  const [source, target] = [await mockOf(bank), await mockOf(bank)];
  const { body } = await source.post("/accounts/a/payments", { createTimestamp: "noon" });
  await target.mock.control.load(source.mock.control.dump());
  expect((await target.get("/accounts/a/payments/1")).body).toEqual({ ...body, createTimestamp: "noon" });
});
