import { expect, test } from "vitest";
import { conform } from "../../common/sample/conform.js";
import { sample } from "../../common/sample/sample.js";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { Validator } from "../../runtime/validation/validator.js";
import { object, ref, text } from "../support/contracts.js";

const schemas: any = {
  Json: { oneOf: [object({ more: ref("Json") }, ["more"]), { type: "array", items: ref("Json"), minItems: 1 }, text] },
};
const formats =
  "date time date-time duration uri uri-reference url uri-template email hostname ipv4 ipv6 regex uuid json-pointer byte binary password unknown".split(
    " ",
  );

test.for<any>([
  ...formats.map((format) => ({ ...text, format })),
  { ...text, pattern: "^(?!x)[A-Z]{2}-\\d{4}(\\.\\w+)?$", maxLength: 9 },
  { ...text, pattern: "^a\\u002F[\\u0041-\\u005A]+\\x2E$" },
  { ...text, format: "date-time", minLength: 25, maxLength: 25 },
  { ...text, format: "date-time", pattern: "^\\d{4}-\\d{2}-\\d{2}T\\d{2}:\\d{2}:\\d{2}\\.\\d+Z$" },
  { ...text, pattern: "^[0-9a-f]+$", minLength: 40, maxLength: 40 },
  { ...text, pattern: '^"[a-z]{300}"$', maxLength: 302 },
  { ...text, pattern: "^(?=.*\\d)(?=.*[A-Z])(?=.*[a-z])(?=.*\\W).*$", minLength: 12 },
  { ...text, minLength: 300 },
  { ...text, maxLength: 0 },
  { ...text, example: 5, default: null },
  { ...text, not: { const: "string" } },
  { type: "integer", exclusiveMinimum: 0, multipleOf: 7, format: "int32" },
  { type: "integer", maximum: -5 },
  { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 },
  { type: "number", minimum: 0.05, multipleOf: 0.01 },
  { type: "array", items: { enum: [1, 2, 3] }, minItems: 3, uniqueItems: true },
  { type: "array", prefixItems: [text, { type: "boolean" }], items: false },
  { type: "array", contains: { const: 1 } },
  { type: "object", additionalProperties: { type: "integer" }, minProperties: 2 },
  object({ a: text, b: text }, [], { oneOf: [{ required: ["a"] }, { required: ["b"] }] }),
  object({ a: text, b: text }, [], { not: { required: ["a", "b"] } }),
  {
    allOf: [object({ a: { type: "integer" } }, ["a"]), object({ a: { minimum: 5 }, b: text }, ["b"])],
    unevaluatedProperties: false,
  },
  { oneOf: [{ type: "number" }, { type: "integer" }, text] },
  { oneOf: [object({ a: text }), object({ b: text })] },
  { oneOf: [text, { ...text, format: "byte" }].map((each) => object({ a: { type: "array", items: each } })) },
  ref("Json"),
])("a sample of %j is valid in every style", (schema) => {
  const reader = new SchemaReader(schemas, "response");
  for (const style of ["examples", "random", "varied", "minimal"] as const) {
    for (const names of [[], ["users", "name"], ["email"], ["price"], ["createdAt"]]) {
      for (let seed = 0; seed < 10; seed++) {
        const value = sample(schema, reader, style, String(seed), names);
        expect(Validator.for(schemas, "response").check(schema, value)).toBeUndefined();
      }
    }
  }
});

test("conforming keeps what fits, converts what it can, and makes up what is required", () => {
  const schema: any = object(
    {
      kept: text,
      count: { type: "integer" },
      owner: object({ name: text }, ["name"]),
      wrong: { type: "boolean", const: false },
      hidden: { writeOnly: true },
    },
    ["owner"],
  );
  const value = { kept: "a", count: "7", owner: "ann", wrong: 1, hidden: "x", undeclared: 1 };
  expect(conform(value, schema, new SchemaReader({}, "response"), "")).toEqual({
    kept: "a",
    count: 7,
    owner: { name: "ann" },
  });
});
