import { expect, test } from "vitest";
import { object, ref, text } from "../support/contracts.js";
import { drawCases } from "../support/draw-schemas.js";
import { schemaVerdicts } from "../support/schema-verdicts.js";

const count = { type: "integer" };
const schemas = {
  Draft: object({ title: text, pages: count }),
  MaybeDraft: { ...object({ title: text }), nullable: true },
  Titled: { required: ["title"] },
  Published: { allOf: [ref("Draft"), { required: ["title"] }] },
  Labels: object({ count }, ["count"], { additionalProperties: text }),
  Tagged: object({ count }, [], { patternProperties: { "^x-": text } }),
  Row: { type: "array", prefixItems: [text], items: count, minItems: 1 },
  Tree: object({ size: count, first: { ...ref("Tree"), required: ["size"] } }, [], {
    additionalProperties: ref("Tree"),
  }),
  Account: object({ id: { ...text, readOnly: true }, secret: { ...text, writeOnly: true }, name: text }),
  Dated: object({ id: text, at: { ...text, readOnly: true } }, ["id", "at"]),
};
const titled = { title: "a" };

const rows: [schema: unknown, accepted: unknown[], refused: unknown[]][] = [
  [ref("Published"), [titled], [{}, { title: 1 }]],
  [{ allOf: [ref("Draft"), ref("Titled")] }, [titled], [{}]],
  [{ ...ref("Draft"), required: ["title"] }, [titled], [{}]],
  [{ ...ref("Draft"), properties: { isbn: text }, required: ["isbn"] }, [{ isbn: "" }], [{ isbn: 1 }, titled]],
  [{ ...ref("MaybeDraft"), required: ["title"] }, [titled, null], [{}]],
  [{ allOf: [ref("MaybeDraft"), ref("Titled")] }, [titled, null], [{}]],
  [{ type: "object", allOf: [ref("MaybeDraft")] }, [titled], [null]],
  [{ allOf: [ref("Draft"), true], required: ["title"], nullable: true }, [titled, null], [{}]],
  [{ ...schemas.Draft, oneOf: [{ required: ["title"] }, { required: ["pages"] }] }, [titled, { pages: 1 }], [{}]],
  [{ ...schemas.Draft, anyOf: [ref("Titled"), { required: ["pages"] }] }, [titled], [{}, { title: 1 }]],
  [{ type: "object", required: ["a"] }, [{ a: null, b: 1 }], [{ b: 1 }]],
  [{ type: "object", required: ["a"], additionalProperties: text }, [{ a: "" }], [{}, { a: 1 }]],
  [{ type: "object", additionalProperties: false }, [{}], [{ a: 1 }]],
  [ref("Labels"), [{ count: 1, colour: "red" }], [{ count: "1" }, { count: 1, colour: true }]],
  [{ ...ref("Draft"), unevaluatedProperties: { type: "boolean" } }, [{ pages: 1, a: true }], [{ a: null }]],
  [{ ...ref("Labels"), unevaluatedProperties: count }, [{ count: 1, a: "" }], [{ count: 1, a: null }]],
  [ref("Tagged"), [{ count: 1, "x-a": "", other: true }], [{ "x-a": 1 }, { count: "" }]],
  [object({ count }, [], { patternProperties: { "^[a-b]$": text } }), [{ count: 1, a: "" }], [{ a: true }]],
  [
    { patternProperties: { "^\\$": text, "^\\$.*": true, "\\.id$": count } },
    [{ $a: "", "a.id": 1 }],
    [{ $a: 1 }, { "a.id": "" }],
  ],
  [ref("Row"), [["a"], ["a", 1, 2]], [[], [1], ["a", "b"]]],
  [{ type: "array", prefixItems: [text, count] }, [[], ["a"], ["a", 1, null]], [["a", "b"]]],
  [{ type: "array", prefixItems: [text], items: false }, [["a"]], [["a", 1]]],
  [{ type: "array", items: { type: ["array"], items: text } }, [[["a"]]], [["a"]]],
  [{ type: "array", allOf: [{ items: text }] }, [["a"]], [[1]]],
  [{ type: "string", oneOf: [{ const: "a" }, { const: "b" }] }, ["a"], ["c"]],
  [{ type: ["string", "null"], enum: ["a", 1] }, ["a"], [null, 1]],
  [{ const: null }, [null], [1]],
  [ref("Tree"), [{ first: { size: 1 }, other: {} }], [{ first: {} }]],
];

test("the compiler and the validator give the verdict that a schema means", async () => {
  const cases = rows.map(([schema, accepted, refused]) => ({ schema, values: [...accepted, ...refused] }));
  const { verdicts, otherErrors } = await schemaVerdicts(cases, schemas, [
    'is<string>(some<Schemas["Published"]>().title);',
    'is<Schemas["Labels"]>({ count: 1, colour: "red" });',
    'is<number>(some<Schemas["Labels"]>().count);',
    'is<string>(some<Schemas["Tagged"]>()["x-a"]);',
    'is<string>(some<Schemas["Row"]>()[0]);',
  ]);
  const accepted = new Map(rows.map(([schema, values]) => [schema, values]));
  const isWrong = ({ schema, value, isValid, compiles }: (typeof verdicts)[number]) =>
    isValid !== accepted.get(schema)!.includes(value) || compiles !== isValid;
  expect([...otherErrors, ...verdicts.filter(isWrong)]).toEqual([]);
});

test("readOnly and writeOnly lift `required` wherever it stands, and each twin keeps its name", async () => {
  const all = { required: ["id", "secret", "name"] };
  const values = [{ secret: "", name: "" }, { id: "", name: "" }, { name: "" }];
  const cases = [
    { allOf: [ref("Account"), all] },
    { allOf: [ref("Account"), ref("Whole")] },
    { ...ref("Account"), ...all },
    { ...ref("Account"), oneOf: [all, { required: ["other"] }] },
  ].map((schema) => ({ schema, values }));
  const overridden = { schema: { allOf: [ref("Dated"), ref("Account")] }, values: [] };
  const { verdicts, otherErrors } = await schemaVerdicts([...cases, overridden], { ...schemas, Whole: all }, [
    'is<Schemas["DatedInput"]>({ id: "" });',
  ]);
  const isWrong = ({ side, value, isValid, compiles }: (typeof verdicts)[number]) =>
    isValid !== (value === values[side === "request" ? 0 : 1]) || compiles !== isValid;
  expect([...otherErrors, ...verdicts.filter(isWrong)]).toEqual([]);
});

const seeds = Array.from({ length: Number(process.env.LIVESPEC_SEEDS ?? 1) }, (_, index) => index + 1);

test.each(seeds)("the compiler agrees with the validator on drawn schemas and values, seed %i", async (seed) => {
  const { cases, named } = drawCases(seed, 100, true);
  const { verdicts, otherErrors } = await schemaVerdicts(cases, named);
  expect([...otherErrors, ...verdicts.filter(({ isValid, compiles }) => isValid !== compiles)]).toEqual([]);
  expect(verdicts.filter(({ isValid }) => isValid).length).toBeGreaterThan(verdicts.length / 5);
});

test.each(seeds)("where a type cannot say a rule, every valid value still compiles, seed %i", async (seed) => {
  const { cases, named } = drawCases(seed, 60, false);
  const { verdicts, otherErrors } = await schemaVerdicts(cases, named);
  expect([...otherErrors, ...verdicts.filter(({ isValid, compiles }) => isValid && !compiles)]).toEqual([]);
});
