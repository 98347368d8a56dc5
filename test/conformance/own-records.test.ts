import { describe, expect, test } from "vitest";
import { formatReport, type Report, verify, type VerifyOptions } from "../../conformance/index.js";
import { contractOf, inPath, json, object, openapi, text } from "../support/contracts.js";
import { failuresOf, serve, withOutcome } from "./servers.js";
import { type Call, type Habits, type Row, startStore, type Store } from "./store-server.js";

const [none, integer] = [{ description: "" }, { type: "integer" }];
const refusals = { 400: none, 404: none, 409: none };

interface Shape {
  fields?: object;
  /** Fields that the server sets, besides `id`. */
  assigned?: object;
  parameter?: string;
  /** Operations to leave out. */
  without?: ("read" | "list" | "remove")[];
  isPaged?: boolean;
  /** More paths, below an item. */
  below?: Record<string, object>;
}

function documentOf({
  fields = { username: text },
  parameter = "org",
  without = [],
  below = {},
  assigned,
  isPaged,
}: Shape) {
  const record = object({ id: integer, ...assigned, ...fields });
  const requestBody = json(object(fields, Object.keys(fields)));
  const parameters = isPaged ? [{ name: "page", in: "query", schema: integer }] : [];
  const item = `/orgs/{${parameter}}`;
  const unless = (role: (typeof without)[number], operation: object) => (without.includes(role) ? {} : operation);
  const within = (path: string) =>
    [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ ...inPath(name), example: "1" }));
  const items = {
    "": {
      ...unless("read", { get: { responses: { 200: json(record), ...refusals } } }),
      patch: { requestBody: json(record), responses: { 200: json(record), ...refusals } },
      ...unless("remove", { delete: { responses: { 202: none, 204: none, ...refusals } } }),
    },
    ...below,
  };
  return openapi({
    "/orgs": {
      ...unless("list", { get: { parameters, responses: { 200: json({ type: "array", items: record }) } } }),
      post: { requestBody, responses: { 200: json(record), 201: json(record), 202: none, ...refusals } },
    },
    ...Object.fromEntries(
      Object.entries(items).map(([path, more]) => [item + path, { parameters: within(item + path), ...more }]),
    ),
  });
}

/** Named 4 to 13, which are the ids that the next rows get. */
const numbered = Array.from({ length: 10 }, (_, index) => ({ id: index - 6, username: String(index + 4) }));
const plain = { fields: { open: { type: "boolean", example: true } }, parameter: "id" };
const alike = [1, 2].map((id) => ({ id, open: true }));

/** Whatever else a test shows, nobody else's row may have been written to. */
async function run(shape: Shape, seed: Row[], habits: Habits, options: Partial<VerifyOptions> = {}) {
  const { contract } = await contractOf(documentOf(shape));
  const store = await startStore(seed, habits);
  const report = await verify({ contract, url: store.url, ...options });
  expect(store.harm).toEqual([]);
  expect(store.rows.slice(0, seed.length)).toEqual(seed);
  return { store, report, creates: store.calls.filter(isCreate).length };
}

const isCreate = ({ method, key }: Call) => method === "POST" && key === undefined;
const onCreate =
  (twist: NonNullable<Habits["twist"]>): Habits["twist"] =>
  (call, ...rest) =>
    isCreate(call) && twist(call, ...rest);
const pathsLeft = ({ leftovers }: Report) => leftovers.map(({ path }) => path).sort();

function expectClean({ store, report }: { store: Store; report: Report }) {
  expect([store.left(), report.leftovers], formatReport(report)).toEqual([[], []]);
}

function expectPassed(result: { store: Store; report: Report }) {
  expectClean(result);
  expect(withOutcome(result.report, "passed"), formatReport(result.report)).toEqual(result.report.results);
}

describe("a sound server passes every check and is left as it was", () => {
  test.for<[string, Shape]>([
    ["and a listing", {}],
    ["and no listing", { without: ["list"] }],
    ["and no GET of one record", { without: ["read"] }],
  ])("with ids that are other records' names, %s", async ([, shape]) => {
    expectPassed(await run(shape, numbered, { key: "username" }));
  });

  test("with an id for an address, and no GET of one record", async () => {
    expectPassed(await run({ parameter: "id", without: ["read"] }, [{ id: 1, username: "a" }], {}));
  });

  test("with an id for an address that is named after the collection, and a listing in pages", async () => {
    const shape: Shape = { parameter: "org_uid", assigned: { uid: text }, without: ["read"], isPaged: true };
    const twist = onCreate((_, usual) => {
      const answer = usual();
      return (Object.assign(answer.body as Row, { uid: `u${(answer.body as Row).id}` }), answer);
    });
    const seed = [{ id: 1, uid: "u1", username: "a" }];
    expectPassed(await run(shape, seed, { key: "uid", twist }, { only: ["crud/lifecycle"] }));
  });

  test("with records that all look alike, and ids that are used again", async () => {
    expectPassed(await run(plain, alike, {}));
  });

  test("with a create that answers 202, and takes effect later", async () => {
    const pending: (() => unknown)[] = [];
    const twist: Habits["twist"] = (call, usual) => {
      if (isCreate(call))
        return (
          pending.push(
            usual,
            () => undefined,
            () => undefined,
          ),
          { status: 202 }
        );
      pending.pop()?.();
    };
    expectPassed(await run({}, numbered, { key: "username", twist }, { only: ["crud/lifecycle"] }));
  });

  test("with a Location on another origin, of which only the path is used", async () => {
    const visits: unknown[] = [];
    const other = await serve((request, response) => (visits.push(request.url), response.end()));
    const twist = onCreate((_, usual) => ({ status: 202, location: `${other}/orgs/${(usual().body as Row).id}` }));
    expectPassed(await run({ without: ["list"] }, [{ id: 1, username: "a" }], { twist }, { only: ["crud/lifecycle"] }));
    expect(visits).toEqual([]);
  });

  test("with an action that renames the record", async () => {
    const rename = { post: { requestBody: json(object({ new_name: text }, ["new_name"])), responses: { 204: none } } };
    const twist: Habits["twist"] = ({ path, key, body }, _, { rows }) => {
      if (!path.endsWith("/rename")) return;
      rows.find(({ username }) => username === key)!.username = `${body.new_name}-2`;
      return { status: 204 };
    };
    const options = { only: ["responses"] };
    expectPassed(await run({ below: { "/rename": rename } }, numbered, { key: "username", twist }, options));
  });

  test("with a create that overwrites the record that has the contract's example", async () => {
    const twist = onCreate(({ body }, _, { rows }) => {
      const old = rows.find(({ serial }) => serial === body.serial);
      return old && { status: 200, body: Object.assign(old, body) };
    });
    const shape = { fields: { username: text, serial: { ...text, example: "A1" } } };
    expectPassed(await run(shape, [{ id: 1, username: "a", serial: "A1" }], { twist }, { only: ["crud/lifecycle"] }));
  });
});

describe("a record whose create goes wrong is found and removed", () => {
  test.for<[string, Habits["twist"]]>([
    ["no body", onCreate((_, usual) => ({ status: usual().status }))],
    ["an invalid body", onCreate((_, usual) => ({ status: usual().status, body: "done" }))],
    ["someone else's Location", onCreate((_, usual) => ({ status: usual().status, location: "/orgs/5" }))],
    ["a Location of dots", onCreate((_, usual) => ({ status: usual().status, location: "/orgs/%2e%2e" }))],
    ["someone else's record", onCreate((_, usual) => ({ status: usual().status, body: numbered[0] }))],
    ["500", onCreate((_, usual) => (usual(), { status: 500 }))],
    ["silence", onCreate((_, usual) => (usual(), "silence"))],
  ])("when it is answered with %s", async ([, twist]) => {
    const result = await run({}, numbered, { key: "username", twist }, { only: ["crud/lifecycle"], timeout: 1000 });
    expectClean(result);
    expect(result.creates).toBe(1);
  });

  test("when the run is interrupted", async () => {
    const stop = new AbortController();
    const result = await run(
      {},
      numbered,
      { key: "username", twist: onCreate(() => void stop.abort()) },
      { signal: stop.signal },
    );
    expectClean(result);
    expect(result.creates).toBe(1);
  });

  test("when an invalid one is accepted", async () => {
    const result = await run({}, numbered, { isLax: true }, { only: ["invalid"] });
    expectClean(result);
    expect(failuresOf(result.report)).toEqual(["invalid/refused refusal", "invalid/refused refusal"]);
  });
});

describe("what cannot be found or removed is reported, and ends the creates", () => {
  test("a record at an address that nothing tells", async () => {
    const twist = onCreate((_, usual) => ({ status: 201, body: { id: (usual().body as Row).id } }));
    const { store, report, creates } = await run({ without: ["list"] }, numbered, { key: "hidden", twist });
    expect([creates, failuresOf(report)]).toEqual([1, ["crud/lifecycle memory"]]);
    expect(report.leftovers).toEqual([{ path: "/orgs", reason: expect.stringContaining(store.left()[0].username) }]);
  });

  test.for([200, 201])("a create that answers %i with an existing record of the same values", async (status) => {
    const twist = onCreate(() => ({ status, body: alike[0] }));
    const { report, creates } = await run(plain, alike, { twist });
    expect([creates, failuresOf(report)]).toEqual([1, []]);
    expect(report.leftovers).toEqual([{ path: "/orgs", reason: expect.stringContaining("already there") }]);
  });

  test("an unanswered create of a record like any other", async () => {
    const twist = onCreate((_, usual) => (usual(), "silence"));
    const { store, report } = await run(plain, alike, { twist }, { timeout: 1000 });
    expect([store.left().length, pathsLeft(report)]).toEqual([1, ["/orgs"]]);
  });

  test.for<[number, Shape]>([
    [204, {}],
    [404, {}],
    [204, { without: ["read"] }],
  ])("a DELETE that answers %i and removes nothing, with %o", async ([status, shape]) => {
    const twist: Habits["twist"] = ({ method }) => method === "DELETE" && { status };
    const below = Object.fromEntries(
      [..."abcdefghijkl"].map((name) => [`/${name}`, { post: { responses: { 204: none } } }]),
    );
    const { store, report } = await run({ ...shape, below }, numbered, { key: "username", twist });
    expect(pathsLeft(report)).toEqual(
      store
        .left()
        .map(({ username }) => `/orgs/${username}`)
        .sort(),
    );
    expect(store.left().length).toBeLessThan(12);
    expect(failuresOf(report)).toEqual(["crud/lifecycle memory"]);
  });

  test("an invalid create that is accepted where there is no DELETE", async () => {
    const { store, report } = await run({ without: ["remove"] }, numbered, { isLax: true });
    expect(pathsLeft(report)).toEqual(store.left().map(({ id }) => `/orgs/${id}`));
    expect(store.left()).toHaveLength(1);
  });
});

describe("no write reaches", () => {
  test.for<[string, Shape, Row, number]>([
    ["other values", { parameter: "id" }, { username: "newcomer" }, 0],
    ["the same values", plain, { open: true }, 1],
  ])("a record with %s that takes over the id of a deleted one", async ([, shape, values, doubts]) => {
    const twist: Habits["twist"] = ({ method, key }, usual, store) => {
      if (method !== "DELETE") return;
      const answer = usual();
      store.plant({ id: Number(key), ...values });
      return answer;
    };
    const { store, report } = await run(shape, [], { twist }, { only: ["crud/lifecycle"] });
    expect(store.rows).toEqual([{ id: 1, ...values }]);
    expect([report.leftovers.length, report.counts.failed]).toEqual([doubts, doubts]);
  });

  test("a record that takes over the id in the middle of a check", async () => {
    const twist: Habits["twist"] = ({ method }, usual, store) => {
      if (method !== "PATCH") return;
      const answer = usual();
      store.plant({ id: store.rows.pop()!.id, username: "newcomer" });
      return answer;
    };
    const { store } = await run({ parameter: "id" }, [], { isLax: true, twist }, { only: ["crud/lifecycle"] });
    expect(store.rows).toEqual([{ id: 1, username: "newcomer" }]);
  });

  const child = object({ id: integer, title: text });
  const children = {
    "/teams": { post: { requestBody: json(child), responses: { 201: json(child), ...refusals } } },
    "/teams/{id}": { get: { responses: { 200: json(child), ...refusals } }, delete: { responses: { 204: none } } },
  };

  test("an address that answers as every other one does", async () => {
    const twist: Habits["twist"] = ({ method, key }) =>
      (method === "POST" && { status: 202 }) || (key !== undefined && { status: 200, body: { id: 7 } });
    const { store } = await run({ without: ["list"] }, [], { twist }, { only: ["crud/lifecycle"], timeout: 1000 });
    expect(store.calls.filter(({ method, key }) => method !== "GET" && key !== undefined)).toEqual([]);
  });

  test("a collection below someone else's record", async () => {
    const { store } = await run({ without: ["remove"], below: children }, [{ id: 1, username: "a" }], {});
    expect(store.calls.filter(({ method, key }) => method !== "GET" && key === "1")).toEqual([]);
  });

  test("a child with no DELETE, which goes with its parent and is no leftover", async () => {
    const twist: Habits["twist"] = ({ path }) => path.endsWith("/teams") && { status: 201, body: { id: 1 } };
    const result = await run(
      { below: { ...children, "/teams/{id}": { get: children["/teams/{id}"].get } } },
      numbered,
      { twist },
      { only: ["invalid"] },
    );
    expect(failuresOf(result.report)).toEqual(["invalid/refused refusal"]);
    expectClean(result);
  });

  test("an example id, below a record of the run's own or in a body", async () => {
    const member = { requestBody: json(object({ open: { type: "boolean" } })), responses: { 204: none, ...refusals } };
    const shape = {
      fields: { id: { ...integer, example: 1 }, username: text },
      below: { "/members/{user}": { put: member } },
    };
    const { store } = await run(shape, [{ id: 1, username: "a" }], { isLax: true });
    const writes = store.calls.filter(({ method }) => method !== "GET");
    expect(writes.map(({ method }) => method)).toEqual(expect.arrayContaining(["PUT", "PATCH"]));
    expect(writes.filter(({ path, body }) => path.endsWith("/1") || body.id === 1)).toEqual([]);
  });

  test.for<Shape>([{ ...plain, without: ["list"] }, { without: ["list", "read"] }])(
    "a collection whose records could not be told apart (%#)",
    async (shape) => {
      const { creates, report } = await run(shape, alike, {}, { only: ["crud/lifecycle"] });
      expect([creates, report.results[0].outcome]).toEqual([0, "skipped"]);
    },
  );
});
