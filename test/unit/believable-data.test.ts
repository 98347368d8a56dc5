import { describe, expect, test } from "vitest";
import { sample, type Style } from "../../common/sample/sample.js";
import { SchemaReader } from "../../common/sample/schema-reader.js";

const text = { type: "string" };
const integer = { type: "integer" };
const number = { type: "number" };
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties: object, required = Object.keys(properties)) => ({ type: "object", properties, required });
const listOf = (items: object) => ({ type: "array", items });
const fields = (count: number, schema: object) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`field${index}`, schema]));

const schemas: any = {
  UserResponse: object({ name: text, firstName: text, lastName: text, email: text }),
  Team: object({ id: text }),
  ...Object.fromEntries(
    [0, 1, 2, 3].map((level) => [`Level${level}`, object(fields(10, listOf(ref(`Level${level + 1}`))), [])]),
  ),
  Level4: integer,
  Tree: object({ children: listOf(ref("Tree")) }),
};
const reader = new SchemaReader(schemas, "response");
const samples = (schema: any, path = "", style: Style = "varied"): any[] =>
  Array.from({ length: 40 }, (_, seed) => sample(schema, reader, style, String(seed), path ? path.split("/") : []));

const reserved = String.raw`example\.(com|org|net)`;
const person = /^[A-Z][\w'-]+ [A-Z][\w'-]+$/;
const ipv4 = /^(192\.0\.2|198\.51\.100|203\.0\.113)\.\d+$/;
const seconds = (day: string) => Date.parse(day) / 1000;

describe.for(["examples", "random", "varied"] as const)("in the style %s", (style) => {
  test.for<[string, object, RegExp | string]>([
    ["email", {}, `^[a-z.-]+@${reserved}$`],
    ["from", {}, `@${reserved}$`],
    ["calls/to", {}, /^\+1\d{10}$/],
    ["date_sent", {}, /^20\d\d-/],
    ["price_unit", {}, /^[A-Z]{3}$/],
    ["num_segments", {}, /^\d+$/],
    ["paymentIntents/object", {}, /^payment_intent$/],
    ["BillingEmailAddress", {}, `@${reserved}$`],
    ["contact", { format: "email" }, `@${reserved}$`],
    ["email", { format: "email", maxLength: 15 }, `@${reserved}$`],
    ["html_url", {}, `^https://${reserved}/`],
    ["avatarURL", { format: "uri" }, `^https://${reserved}/.*\\.png$`],
    ["target", { format: "uri", maxLength: 20 }, `^https://${reserved}$`],
    ["host", {}, `\\.${reserved}$`],
    ["IPAddress", {}, ipv4],
    ["externalIPs", {}, ipv4],
    ["peer", { format: "ipv6" }, /^2001:db8::/],
    ["phone-number", {}, /^\+1\d{3}55501\d\d$/],
    ["phone", { pattern: "^\\d{10}$" }, /^\d{3}55501\d\d$/],
    ["users/name", {}, person],
    ["users/data/name", {}, person],
    ["customer_name", {}, person],
    ["user_name", {}, /^[a-z]+\d\d$/],
    ["products/name", {}, /^\w+ [\w-]+ \w+$/],
    ["metadata/name", {}, /^[a-z]+(-[a-z]+)+$/],
    ["users/name", { pattern: "^[a-z-]+$" }, /^[a-z]+(-[a-z]+)+$/],
    ["addresses/postal_code", {}, /^\d{5}$/],
    ["currency", {}, /^(USD|EUR|GBP|CAD)$/],
    ["description", { maxLength: 40 }, /^[\w/ -]{5,40}$/],
    ["ownerId", {}, /^[\da-f]{16}$/],
    ["name", { format: "uuid" }, /^[\da-f]{8}-[\da-f]{4}-4/],
    ["created_at", {}, /^202[45]-.*T.*Z$/],
    ["expiresOn", { format: "date" }, /^203\d-\d\d-\d\d$/],
    ["date_of_birth", {}, /^(19|200)\d+-\d\d-\d\d$/],
    ["email", { pattern: "^[A-Z]{2}\\d{3}$" }, /^[A-Z]{2}\d{3}$/],
    ["city", { enum: ["Oz"] }, /^Oz$/],
  ])("the text of %s with %j is like %s", ([path, limits, form]) => {
    for (const value of samples({ ...text, ...limits }, path, style)) expect(value).toMatch(new RegExp(form));
  });

  test.for<[string, object, number, number]>([
    ["unitPrice", number, 5, 500],
    ["amount_due", integer, 500, 50_000],
    ["users/age", integer, 18, 80],
    ["age", { ...integer, maximum: 21 }, 18, 21],
    ["age", { ...integer, minimum: 200, maximum: 300 }, 200, 300],
    ["quantity", integer, 1, 10],
    ["latitude", number, -90, 90],
    ["year", integer, 1990, 2025],
    ["hostPort", integer, 1024, 9999],
    ["id", integer, 1000, 99_999],
    ["created", integer, seconds("2024-01-01"), seconds("2025-07-01")],
    ["updatedAtMs", integer, seconds("2025-07-01") * 1000, seconds("2026-01-01") * 1000],
    ["anchor", { ...integer, format: "unix-time" }, seconds("2025-07-01"), seconds("2026-01-01")],
    ["expires_in", integer, 5, 300],
  ])("the number of %s with %j is from %d to %d", ([path, schema, low, high]) => {
    expect(samples(schema, path, style).filter((value) => !(value >= low && value <= high))).toEqual([]);
  });

  test("a schema's name tells what its fields mean, and they describe one person", () => {
    for (const { name, firstName, lastName, email } of samples(ref("UserResponse"), "", style)) {
      expect(name).toBe(`${firstName} ${lastName}`);
      expect(email).toContain(firstName.toLowerCase().slice(0, 1));
      expect(email).toContain(lastName.toLowerCase().slice(-2));
    }
  });

  test("a required array has an element, even after the rest has used up the room", () => {
    const schema = object({ first: object(fields(600, { type: "boolean" })), results: listOf(integer) });
    for (const { results } of samples(schema, "", style)) expect(results).not.toEqual([]);
    expect(samples(ref("Tree"), "", style)[0]).toEqual({ children: [] });
  });

  test("a value depends on its seed, and not on what was made before it", () => {
    const make = (seed: string) => sample(listOf(ref("UserResponse")) as any, reader, style, seed);
    const [first, other, again] = ["a", "b", "a"].map(make);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test("no page claims that there is another", () => {
    expect(samples({ type: "boolean" }, "has_more", style)).not.toContain(true);
  });
});

test("examples and defaults win in their own style, and records differ in spite of them", () => {
  const schema = object({ email: { ...text, example: "a@b.test" }, title: { ...text, default: "Untitled" } });
  expect(samples(schema, "", "examples")[0]).toEqual({ email: "a@b.test", title: "Untitled" });
  for (const name of ["email", "title"])
    expect(new Set(samples(schema).map((record) => record[name])).size).toBeGreaterThan(35);
});

test.for<[string, unknown, RegExp | string, boolean]>([
  ["id", "ord_7Kq2", /^ord_\d[A-Z][a-z]\d$/, true],
  ["digest", "sha256:0a1b2c3d", /^sha256:[\da-f]{8}$/, true],
  ["to", "+44 20 7946 0000", /^\+1\d{3}55501\d\d$/, true],
  ["origin", "https://acme.test/a", `^https://${reserved}/`, true],
  ["weight", 200, /^[123]\d\d$/, true],
  ["driver", "overlay", /^overlay$/, false],
  ["listen", "10.0.0.1:2377", /^10\.0\.0\.1:2377$/, false],
])("a varied %s follows the form of the example %j", ([name, example, form, differs]) => {
  const values = samples({ type: typeof example, example }, name);
  for (const value of values) expect(String(value)).toMatch(new RegExp(form));
  expect(new Set(values).size > 1).toBe(differs);
});

test("a varied record has most optional fields, short arrays, and an id in place of another record", () => {
  const schema = object({ ...fields(20, integer), tags: listOf(text), team: { anyOf: [ref("Team"), text] } }, [
    "tags",
    "team",
  ]);
  const records = samples(schema);
  expect(new Set(records.map(({ tags }) => tags.length))).toEqual(new Set([1, 2, 3]));
  expect(records.flatMap(Object.keys).length / records.length).toBeCloseTo(20, 0);
  for (const { team } of records) expect(team).toMatch(/^[\da-f]{16}$/);
});

test("a varied record of a huge schema stays small", () => {
  for (const record of samples(ref("Level0"))) expect(JSON.stringify(record).length).toBeLessThan(5000);
});

test("the least that a schema allows has a believable name and time, and counts nothing", () => {
  const schema = object({ email: text, created: integer, likes: integer, tags: listOf(text) });
  expect(samples(schema, "", "minimal")[0]).toEqual({
    email: expect.stringContaining("@example."),
    created: expect.toSatisfy((time) => time > seconds("2024-01-01")),
    likes: 0,
    tags: [],
  });
});

test("a request names nobody who might exist on a real server", () => {
  const schema: any = object({ username: text, ownerId: integer });
  expect(sample(schema, new SchemaReader({}, "request"), "examples", "")).toEqual({ username: "string", ownerId: 0 });
});

test.for<[any, string]>([
  [{ type: "string", format: "uuid" }, "238756d5-9f4b-48e2-a072-4a12e460ca35"],
  [{ type: "string", format: "email" }, "bob236@demo.net"],
  [{ type: "string", minLength: 12 }, "oIDuyZvK9pRG2"],
  [{ type: "string", pattern: "^[a-f0-9]{24}$" }, "d21f07f39e528c2a1ce4bc8e"],
  [
    {
      anyOf: [
        { type: "string", format: "uuid" },
        { type: "string", format: "uri" },
      ],
    },
    "https://test.org/data/items",
  ],
])("a nameless %j keeps the value that stored ids were derived from", ([schema, value]) => {
  expect(sample(schema, new SchemaReader({}, "stored"), "random", "acme")).toBe(value);
});
