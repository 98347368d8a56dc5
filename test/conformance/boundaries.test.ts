import { text as readText } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { formatReport, type Report, verify, type VerifyOptions } from "../../conformance/index.js";
import { parseExactJson, toJson } from "../../runtime/base/exact-json.js";
import type { JsonObject } from "../../runtime/base/json.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { serve } from "./servers.js";

const integer = { type: "integer" };
const refusals = { 400: { description: "" }, 404: { description: "" }, 409: { description: "" } };
const reader = new SchemaReader({}, "request");
const theirs = { id: 1, name: "a" };

/** Parts have a name and one more field, whose schema each test gives. */
const partsApi = (field: object, more = {}, shown = {}) =>
  openapi(
    {
      "/parts": {
        get: { responses: { 200: json({ type: "array", items: ref("Shown") }) } },
        post: { requestBody: json(ref("Part")), responses: { 201: json(ref("Shown")), ...refusals } },
      },
      "/parts/{id}": {
        parameters: [inPath("id", integer)],
        get: { responses: { 200: json(ref("Shown")), ...refusals } },
        delete: { responses: { 204: { description: "" }, ...refusals } },
      },
    },
    {
      Part: object({ name: { ...text, minLength: 1, maxLength: 40 }, field }, ["name"], more),
      Shown: object({ id: integer, name: text, field: shown }),
    },
  );

interface Habits {
  /** The schema that the server goes by, in place of the contract's. */
  believes?: object;
  /** A status for a create, in place of the usual one. */
  answers?: (part: JsonObject) => number | false;
  stores?: (part: JsonObject) => JsonObject;
  /** More keywords for the contract's record. */
  record?: object;
  /** The schema of the field in answers. */
  shown?: object;
}

async function run(field: object, habits: Habits = {}, options: Partial<VerifyOptions> = {}) {
  const { believes = field, answers, stores = (part) => part, record } = habits;
  const schema = object({ name: { ...text, minLength: 1, maxLength: 40 }, field: believes }, ["name"]);
  const parts = new Map<number, JsonObject>([[1, theirs]]);
  const [sent, accepted]: JsonObject[][] = [[], []];
  const url = await serve(async (request, response) => {
    const answer = (status: number, body?: unknown) =>
      response.writeHead(status, body ? { "content-type": "application/json" } : {}).end(body ? toJson(body) : "");
    const body = await readText(request);
    if (request.method === "POST") {
      if (body === '{"') return answer(400);
      const part = parseExactJson(body) as JsonObject;
      const id = sent.push(part) + 1;
      const status = reader.accepts(schema, part) ? answers?.(part) : 400;
      if (status) return answer(status);
      accepted.push(part);
      return answer(201, parts.set(id, { ...stores(part), id }).get(id));
    }
    if (request.url === "/parts") return answer(200, [...parts.values()]);
    const id = Number(request.url!.split("/")[2]);
    if (!parts.has(id)) return answer(Number.isInteger(id) ? 404 : 400);
    return request.method === "GET" ? answer(200, parts.get(id)) : (parts.delete(id), answer(204));
  });
  const { contract } = await contractOf(partsApi(field, record, habits.shown));
  const report = await verify({ contract, url, only: ["invalid", "boundaries"], ...options });
  expect([[...parts.values()], report.leftovers]).toEqual([[theirs], []]);
  return { report, sent, accepted, verdicts: verdictsOf(report) };
}

const verdictsOf = ({ results }: Report) =>
  results.flatMap(({ name, outcome, findings }) => findings.map(({ rule }) => `${outcome} ${name} ${rule.id}`));

const list = (more: object) => ({ type: "array", items: integer, ...more });
const int64 = { ...integer, format: "int64" };
const shapes = {
  oneOf: [object({ side: integer }, ["side"]), object({ radius: { ...integer, maximum: 9 } }, ["radius"])],
};

/** A schema, one that allows a step more, and one that allows a step less. */
const limits: [object, object, object?][] = [
  [
    { ...text, maxLength: 9 },
    { ...text, maxLength: 10 },
    { ...text, maxLength: 8 },
  ],
  [
    { ...text, minLength: 8 },
    { ...text, minLength: 7 },
    { ...text, minLength: 9 },
  ],
  [
    { ...integer, minimum: 1 },
    { ...integer, minimum: 0 },
    { ...integer, minimum: 2 },
  ],
  [
    { ...integer, exclusiveMaximum: 10 },
    { ...integer, maximum: 10 },
    { ...integer, maximum: 8 },
  ],
  [
    { type: "number", maximum: 0.3 },
    { type: "number", maximum: 1 },
    { type: "number", exclusiveMaximum: 0.3 },
  ],
  [
    { type: "number", exclusiveMinimum: 0 },
    { type: "number", minimum: 0 },
  ],
  [
    { ...integer, multipleOf: 5, maximum: 22 },
    { ...integer, maximum: 22 },
    { ...integer, multipleOf: 5, maximum: 19 },
  ],
  [list({ maxItems: 3, uniqueItems: true }), list({ maxItems: 3 }), list({ maxItems: 2, uniqueItems: true })],
  [list({ minItems: 1 }), list({}), list({ minItems: 2 })],
  [
    { type: "object", maxProperties: 2 },
    { type: "object", maxProperties: 3 },
    { type: "object", maxProperties: 1 },
  ],
  [{ ...text, pattern: "^[a-z]+$" }, text],
  [
    { ...text, format: "date" },
    { ...text, pattern: "^\\d{4}-\\d\\d-\\d\\d$" },
  ],
  [{ ...text, enum: ["s", "m"] }, text],
  [object({ inner: object({ n: { ...integer, maximum: 5 } }) }), object({ inner: object({ n: integer }) })],
  [shapes, { oneOf: [shapes.oneOf[0], object({ radius: integer }, ["radius"])] }],
];

describe.for(limits)("%j", ([field, looser, tighter]) => {
  test("raises no alarm on a sound server, and is found unchecked", async () => {
    const sound = await run(field, {}, { examples: 15, only: ["invalid", "boundaries", "examples"] });
    expect(sound.verdicts, formatReport(sound.report)).toEqual([]);
    expect((await run(field, { believes: looser })).verdicts).toEqual(["failed invalid/refused refusal"]);
  });

  if (tighter)
    test("is found off by one", async () => {
      expect((await run(field, { believes: tighter })).verdicts).toContain("failed boundaries/valid limit");
    });
});

test.for<[string, object, (value: unknown) => boolean]>([
  ["an enum value", { enum: ["s", "m", "l"] }, (value) => value === "l"],
  ["a union's branch", shapes, (value) => toJson(value ?? 0).includes("radius")],
  ["only the required fields", text, (value) => value === undefined],
  ["an empty array", list({}), (value) => toJson(value) === "[]"],
  ["an empty string", text, (value) => value === ""],
  ["null", { type: ["string", "null"] }, (value) => value === null],
  ["an emoji", text, (value) => String(value).includes("😀")],
  ["the least int32", { ...integer, format: "int32" }, (value) => value === -2147483648],
  ["the greatest int64", int64, (value) => value === 9223372036854775807n],
])("a 500 for %s fails", async ([, field, crashes]) => {
  const { verdicts } = await run(field, { answers: (part) => crashes(part.field) && 500 });
  expect(verdicts).toEqual(["failed boundaries/valid handled"]);
});

test("a server that counts an emoji as two characters is off by one", async () => {
  const { report } = await run(
    { ...text, maxLength: 30 },
    { answers: ({ field }) => String(field).length > 30 && 400 },
  );
  expect(formatReport(report)).toContain("with field of 30 characters, one an emoji to be accepted");
  expect(report.ok).toBe(false);
});

test.for<[string, object, (value: unknown) => unknown]>([
  ["cut short", { ...text, maxLength: 300 }, (value) => String(value).slice(0, 255)],
  ["with other letters", text, (value) => String(value).replace(/[^ -~]/gu, "?")],
  ["rounded", int64, (value) => (typeof value === "bigint" ? Number(value) : value)],
  ["with fewer items", list({ maxItems: 9 }), (value) => (value as unknown[]).slice(0, 8)],
])("a value that is stored %s fails", async ([, field, store]) => {
  const stores = (part: JsonObject) => (part.field === undefined ? part : { ...part, field: store(part.field) });
  expect((await run(field, { stores })).verdicts).toContain("failed boundaries/valid intact");
});

describe("a sound server's own rules fail nothing", () => {
  const amount = { ...integer, minimum: 0, maximum: 100 };

  test("a business rule warns", async () => {
    const { verdicts } = await run(amount, { answers: ({ field }) => Number(field) > 50 && 400 });
    expect(verdicts).toEqual(["warned boundaries/valid accepted"]);
  });

  test("a limit's value may be taken by another record", async () => {
    expect((await run(amount, { answers: ({ field }) => field === 100 && 409 })).verdicts).toEqual([]);
  });

  test("a field may be the server's to fill", async () => {
    expect((await run(amount, { stores: (part) => ({ ...part, field: 7 }) })).verdicts).toEqual([]);
  });

  test("an ignored null is a habit, but one that is kept fails, and so does a forbidden field", async () => {
    const believes = { type: ["integer", "null"] };
    const stores = ({ name, field }: any) => ({ name, field: field ?? undefined });
    expect((await run(integer, { believes, stores })).verdicts).toEqual(["warned invalid/ignored-null strict"]);
    expect((await run(integer, { believes, shown: integer })).verdicts).toContain("failed invalid/refused refusal");
    const closed = await run(integer, { record: { additionalProperties: false }, stores });
    expect(closed.verdicts).toContain("failed invalid/refused refusal");
  });

  test("a server that refuses everything passes nothing", async () => {
    const { report } = await run(amount, { answers: () => 400 });
    const outcomes = report.results.filter(({ target }) => target === "POST /parts").map(({ outcome }) => outcome);
    expect(outcomes).toEqual(["skipped", "skipped"]);
  });
});

test("each record keeps its mark, also at the limit of its name", async () => {
  const { accepted } = await run(text, {}, { examples: 30, only: ["boundaries", "examples"] });
  const names = accepted.map(({ name }) => String(name));
  expect(names.filter((name) => !/^ls\w{8}-\w+x/.test(name))).toEqual([]);
  expect(names.map(({ length }) => length)).toContain(40);
});

test("an operation gets at most 80 probes of each kind, and a read-only run sends no write", async () => {
  const field = { enum: Array.from({ length: 300 }, (_, index) => index) };
  const { sent } = await run(field, {}, { only: ["boundaries"] });
  // Beside the probes: a first record, the usual request, and the record that the GET reads.
  expect(sent.length).toBe(83);
  expect((await run(field, {}, { readOnly: true, examples: 5, only: undefined })).sent).toEqual([]);
});

describe("random examples", () => {
  const field = object({ size: { ...integer, minimum: 0, maximum: 1000 }, note: text, tags: list({}) });
  const options = { only: ["examples"], examples: 40, seed: 7 };

  test("find what no boundary does, and shrink it", async () => {
    const answers = ({ field }: JsonObject) => {
      const size = Number((field as JsonObject | undefined)?.size);
      return size >= 437 && size < 900 && 500;
    };
    expect((await run(field, { answers })).verdicts).toEqual([]);
    const { report } = await run(field, { answers }, options);
    const [finding] = report.results.flatMap(({ findings }) => findings);
    expect(finding.reproduction![0]).toMatch(/-d '\{"name":"ls\w{8}-\w+x","field":\{"size":437\}\}'$/);
  });

  test("are the same for the same seed, and some are invalid", async () => {
    const fieldsFor = async (seed: number) => {
      const { sent, accepted } = await run(field, {}, { ...options, seed });
      expect(accepted.length).toBeLessThan(sent.length);
      return sent.map((part) => toJson(part.field)).sort();
    };
    expect(await fieldsFor(7)).toEqual(await fieldsFor(7));
    expect(await fieldsFor(7)).not.toEqual(await fieldsFor(8));
  });
});

describe("parameters and forms", () => {
  const small = { ...integer, minimum: 1, maximum: 9 };
  const responses = { 200: { description: "" }, ...refusals };
  const reading = (place: string) => ({ get: { parameters: [{ name: "n", in: place, schema: small }], responses } });

  async function verdictsFor(paths: object, status: (seen: string) => number, options = {}) {
    const url = await serve(async (request, response) => {
      const seen = `${request.url} ${request.headers.n ?? ""} ${await readText(request)}`;
      response.writeHead(status(seen)).end();
    });
    const { contract } = await contractOf(openapi(paths));
    return verdictsOf(await verify({ contract, url, only: ["invalid", "boundaries"], ...options }));
  }

  test("bad query values that are ignored are one warning for the run", async () => {
    const paths = { "/a": reading("query"), "/b": reading("query") };
    expect(await verdictsFor(paths, () => 200)).toEqual(["warned invalid/ignored-query strict"]);
  });

  const form = { content: { "application/x-www-form-urlencoded": { schema: object({ n: small }) } } };
  test.for<[string, object]>([
    ["query", { "/a": reading("query") }],
    ["header", { "/a": reading("header") }],
    ["path", { "/a/{n}": { get: { parameters: [inPath("n", small)], responses } } }],
    ["form", { "/a": { post: { requestBody: form, responses } } }],
  ])("a limit in a %s is tried from both sides", async ([, paths]) => {
    const upTo = (most: number, beyond: number) => (seen: string) => {
      const value = /^\/a\W+(?:n=)?(\S*)/.exec(seen.replace("-", "minus"))?.[1];
      return !value || (/^[1-9]\d*$/.test(value) && Number(value) <= most) ? 200 : value === "10" ? beyond : 400;
    };
    const options = { disposable: true };
    expect((await verdictsFor(paths, upTo(9, 400), options)).filter((each) => each.startsWith("failed"))).toEqual([]);
    expect(await verdictsFor(paths, upTo(8, 400), options)).toContain("failed boundaries/valid limit");
    expect(await verdictsFor(paths, upTo(9, 500), options)).toContain("failed invalid/refused refusal");
  });
});

test("the shop's mock raises no alarm", async () => {
  const { contract, url } = await mockOf("docs/shop/openapi.yaml");
  const only = ["invalid", "boundaries", "examples"];
  const report = await verify({ contract, url, only, examples: 10, strict: true });
  expect([report.ok, report.leftovers], formatReport(report)).toEqual([true, []]);
});
