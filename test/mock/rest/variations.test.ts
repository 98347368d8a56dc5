import { expect, test } from "vitest";
import { verify } from "../../../conformance/index.js";
import { sweep } from "../../../scripts/sweep.js";
import { apiOf } from "../../support/api-of.js";
import { mockOf, object, text } from "../../support/contracts.js";

const [integer, flag] = [{ type: "integer" }, { type: "boolean" }];
const many = (items: object) => ({ type: "array", items });
const toy = object({ id: text, name: text, size: integer, sold: flag });
const namesIn = (records: any[]) => records.map(({ name }) => name);

async function withThreeToys(list: object) {
  const api = await mockOf(apiOf({ "POST /toys": { body: toy, answer: toy }, "GET /toys": list }));
  for (const name of ["a", "b", "c"]) await api.post("/toys", { name });
  return api;
}

test.for([
  ["limit", "token", "next_token"],
  ["size", "position", "nextPosition"],
  ["numResults", "pageKey", "nextPageKey"],
  ["limit", "resume", "cursor"],
])("a walk with %s and %s ends when %s does", async ([size, parameter, field]) => {
  const api = await withThreeToys({ query: [size, parameter], answer: object({ toys: many(toy), [field]: text }) });
  const first = (await api.get(`/toys?${size}=2`)).body;
  const second = (await api.get(`/toys?${size}=2&${parameter}=${first[field]}`)).body;
  expect([namesIn(first.toys), namesIn(second.toys), second[field]]).toEqual([["a", "b"], ["c"], undefined]);
});

test("an offset may count from 1", async () => {
  const parameters = [
    { name: "startIndex", in: "query", schema: { ...integer, minimum: 1 } },
    { name: "count", in: "query", schema: integer },
  ];
  const api = await withThreeToys({ more: { parameters }, answer: object({ toys: many(toy), startIndex: integer }) });
  const first = await api.get("/toys?count=2");
  expect([first.body.startIndex, first.headers.link]).toEqual([1, expect.stringContaining("startIndex=3&")]);
  expect(namesIn((await api.get("/toys?startIndex=2")).body.toys)).toEqual(["b", "c"]);
});

test("a flag that was never set is off", async () => {
  const api = await withThreeToys({ query: ["sold"], answer: many(toy) });
  await api.post("/toys", { name: "d", sold: true });
  expect(namesIn((await api.get("/toys?sold=false")).body)).toEqual(["a", "b", "c"]);
});

test("a plural path lists what a singular one makes, and a HEAD finds it", async () => {
  const api = await mockOf(
    apiOf({
      "POST /toy": { body: toy, answer: toy },
      "GET /toy/{id}": { answer: toy },
      "HEAD /toy/{id}": {},
      "GET /toys": { answer: many(toy) },
    }),
  );
  await api.post("/toy", { name: "a" });
  expect((await api.get("/toys")).body).toEqual([{ id: "1", name: "a" }]);
  expect([(await api.send("HEAD", "/toy/1")).status, (await api.send("HEAD", "/toy/2")).status]).toEqual([200, 404]);
});

test("a new record has not ended or failed, and links to its own children", async () => {
  const readOnly = true;
  const time = { type: ["string", "null"], format: "date-time", readOnly };
  const job = object({
    id: text,
    finished_at: time,
    canceled_at: time,
    error: { ...object({ message: text }), readOnly },
    logs_url: { ...text, readOnly },
  });
  const api = await mockOf(
    apiOf({
      "POST /jobs": { body: job, answer: job },
      "GET /jobs/{id}": { answer: job },
      "POST /jobs/{id}/cancel": { answer: job },
      "GET /jobs/{id}/logs/{log}": { answer: toy },
    }),
  );
  const made = { id: "1", finished_at: null, canceled_at: null, logs_url: `${api.url}/jobs/1/logs` };
  expect((await api.post("/jobs", {})).body).toEqual(made);
  expect((await api.post("/jobs/1/cancel")).body).toEqual({ ...made, canceled_at: expect.stringMatching(/^2/) });
});

test("a collection that is named like a verb keeps its read", async () => {
  const api = await mockOf(
    apiOf({
      "POST /v1/view": { body: toy, answer: toy },
      "GET /v1/view/{id}": { answer: toy },
      "DELETE /v1/view/{id}": {},
    }),
  );
  await api.post("/v1/view", { name: "a" });
  expect((await api.get("/v1/view/1")).body).toEqual({ id: "1", name: "a" });
});

test("fixtures below a verb are found at their URLs", async () => {
  const document = apiOf({ "POST /toys/add": { body: toy, answer: toy }, "GET /toys/get/{id}": { answer: toy } });
  const api = await mockOf(document, { fixtures: { "/toys/get": [{ id: "1", name: "old" }] } });
  await api.post("/toys/add", { name: "new" });
  expect(namesIn([(await api.get("/toys/get/1")).body, (await api.get("/toys/get/2")).body])).toEqual(["old", "new"]);
});

test("a request that only links records does not make their collection stateful", async () => {
  const links = object({ data: many(object({ id: text, type: text })) });
  const api = await mockOf(
    apiOf({
      "POST /boxes/{id}/toys": { body: links },
      "GET /boxes/{id}/toys": { answer: many(toy) },
      "GET /toys/{id}": { answer: toy },
    }),
  );
  expect((await api.get("/toys/7")).status).toBe(200);
});

test("verify and the sweep pass where a request spells the id and an object in its own way", async () => {
  const shown = object({ id: text, name: text, rank: { properties: { id: integer } } });
  const document = apiOf({
    "POST /toys": { body: object({ toyId: text, name: text, rank: integer }, ["toyId"]), answer: shown },
    "GET /toys/{id}": { answer: shown },
    "DELETE /toys/{id}": {},
    "POST /cats/create": { body: object({ name: text }), answer: toy },
    "POST /cats/delete": { body: object({ cat_id: text }) },
    "POST /cats/get": { body: object({ cat_id: text }), answer: toy },
  });
  const { contract, url } = await mockOf(document);
  expect((await sweep(contract, url)).filter(({ outcome }) => outcome !== "success")).toEqual([]);
  const { results } = await verify({ contract, url });
  expect(results.filter(({ outcome }) => /failed|could-not-run/.test(outcome))).toEqual([]);
  expect(results.find(({ name }) => name === "crud/lifecycle")?.outcome).toBe("passed");
});

test.for<[object, unknown]>([
  [object({ labels: many(text) }), { labels: ["red", "new"] }],
  [many(text), ["red", "new"]],
  [many(object({ name: text })), [{ name: "red" }, { name: "new" }]],
])("a POST of %j makes each record once", async ([body, sent]) => {
  const labels = many(object({ name: text }));
  const api = await mockOf(
    apiOf({
      "POST /toys/{id}/labels": { body, answer: labels },
      "GET /toys/{id}/labels": { answer: labels },
      "DELETE /toys/{id}/labels/{name}": {},
    }),
  );
  await api.post("/toys/1/labels", sent);
  expect(namesIn((await api.post("/toys/1/labels", sent)).body)).toEqual(["red", "new"]);
  await api.delete("/toys/1/labels/red");
  expect((await api.get("/toys/1/labels")).body).toEqual([{ name: "new" }]);
});

test("a filter's default does not hide a record that has no such field", async () => {
  const stage = { type: "string", enum: ["active", "gone"] };
  const parameters = [{ name: "stage", in: "query", schema: { enum: [...stage.enum, "all"], default: "active" } }];
  const record = object({ id: text, name: text, stage });
  const api = await mockOf(
    apiOf({
      "POST /toys": { body: record, answer: record },
      "GET /toys": { more: { parameters }, answer: many(record) },
    }),
  );
  for (const body of [{ name: "a" }, { name: "b", stage: "gone" }]) await api.post("/toys", body);
  expect(namesIn((await api.get("/toys")).body)).toEqual(["a"]);
});

test("a name is made from a prefix, and a required switch starts on", async () => {
  const metadata = object({ name: text, generateName: text });
  const pod = object({ metadata, active: flag }, ["active"]);
  const api = await mockOf(
    apiOf({ "POST /pods": { body: object({ metadata }), answer: pod }, "GET /pods/{name}": { answer: pod } }),
  );
  await api.post("/pods", { metadata: { generateName: "web-" } });
  expect((await api.get("/pods/web-1")).body).toMatchObject({ metadata: { name: "web-1" }, active: true });
});

test("an example's URL leads to the mock, whatever its scheme", async () => {
  const answer = object({ more: { ...text, example: "http://api.example.com/more" } });
  const api = await mockOf({ ...apiOf({ "GET /a": { answer } }), servers: [{ url: "https://api.example.com" }] });
  expect((await api.get("/a")).body).toEqual({ more: `${api.url}/more` });
});

test("the id that a create gave finds the record at a path whose records do not show it", async () => {
  const fields = { code: text, name: text, size: integer };
  const api = await mockOf(
    apiOf({
      "POST /boxes/{box}/toys": { body: object(fields), answer: object({ id: text, ...fields }) },
      "GET /boxes/{box}/toys": { answer: many(object({ id: text, ...fields })) },
      "GET /toys/{toyId}": { answer: object(fields) },
    }),
  );
  const { id } = (await api.post("/boxes/1/toys", { code: "x", name: "a" })).body;
  expect((await api.get(`/toys/${id}`)).body).toEqual({ code: "x", name: "a" });
  const responses = { 201: { description: "" } };
  const silent = await mockOf(
    apiOf({
      "POST /boxes/{box}/toys": { body: object(fields), more: { responses } },
      "GET /boxes/{box}/toys": { answer: many(object({ id: text, ...fields })) },
      "GET /toys/{toyId}": { answer: object(fields) },
    }),
  );
  const { location = "" } = (await silent.post("/boxes/1/toys", { name: "b" })).headers;
  expect([location, (await silent.get(location)).body]).toEqual(["/toys/1", { name: "b" }]);
});
