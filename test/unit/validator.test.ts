import { describe, expect, test } from "vitest";
import type { NamedSchemas, Schema } from "../../runtime/contract/schema.js";
import type { Direction } from "../../runtime/validation/check.js";
import { compilePattern, Validator } from "../../runtime/validation/validator.js";
import { describeViolation } from "../../runtime/validation/violation.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const text = { type: "string" };
const range = (length: number) => Array.from({ length }, (_, index) => index);

function problem(schema: Schema, value: unknown, schemas: NamedSchemas = {}, direction: Direction = "request") {
  const violation = Validator.for(schemas, direction).check(schema, value);
  return violation && describeViolation("body", violation);
}

type Row = [schema: Schema, accepted: unknown[], refused: unknown[]];

function verdicts(rows: Row[], schemas: NamedSchemas = {}, direction: Direction = "request") {
  test.each(rows)("%j", (schema, accepted, refused) => {
    const passing = [...accepted, ...refused].filter((value) => !problem(schema, value, schemas, direction));
    expect(passing).toEqual(accepted);
  });
}

describe("a pattern stays in Unicode mode", () => {
  verdicts([
    [{ pattern: String.raw`^[\p{L}\_]+$` }, ["Zoë", "a_b"], ["{}", "1"]],
    [{ pattern: String.raw`^\p{Lu}\-\d\:\ \é$` }, ["É-1: é"], ["p{Lu}-1: é"]],
    [{ pattern: String.raw`^[\p{L}-.]+$` }, ["é-."], ["{", ","]],
    [{ pattern: String.raw`^[.-\w]\p{L}$` }, ["-é", "aé"], ["/é"]],
    [{ pattern: String.raw`^{\p{L}{2}}]$` }, ["{éé}]"], ["{é}]"]],
    [{ pattern: String.raw`^\pL\\_$` }, ["é\\_"], ["é_"]],
    [{ pattern: String.raw`^[\!-\#]\@.$` }, ['"@😀'], ["-@a"]],
    [{ pattern: String.raw`^(?<a>\w)\_\k<a>\1\u0041\x42$` }, ["x_xxAB"], ["x_yxAB"]],
    [
      { patternProperties: { "^\\p{L}\\_$": text }, unevaluatedProperties: false },
      [{ é_: "" }],
      [{ é_: 1 }, { a: "" }],
    ],
    // Only the older syntax can read this one.
    [{ pattern: String.raw`^\101$` }, ["A"], ["101"]],
  ]);

  test("a class that JavaScript lacks is not taken for text", () => {
    expect(() => compilePattern(String.raw`^\p{Print}+$`)).toThrow("Invalid");
  });
});

describe("multipleOf is exact", () => {
  verdicts([
    [{ multipleOf: 0.01 }, [0, 0.07, -19.99, 2000000.13, 20000000.01, 12345678901234.56, 1e300], [20000000.015, 1e-12]],
    [{ multipleOf: 1e9 }, [0, 3e9, 1e30], [1, 1e9 + 1, 0.5]],
    [{ multipleOf: 1e-20 }, [3e-20, 1], [1.5e-20]],
    [{ multipleOf: 1e20 }, [2e20], [1, 2.5e20]],
    [{ multipleOf: 1024 }, [2 ** 60, "text"], [2 ** 52 + 1]],
    [{ multipleOf: 1.5 }, [4.5], [35]],
  ]);

  test("for every amount from twenty million", () => {
    const cents = { multipleOf: 0.01 };
    expect(range(100).filter((each) => problem(cents, Number(`${2e9 + each}e-2`)))).toEqual([]);
  });
});

describe("an email address follows RFC 5321", () => {
  verdicts([
    [
      { format: "email" },
      ["root@localhost", "a.b+c@x-y.org", '"a b@\\"c"@x.org', "a@[127.0.0.1]", "a@[IPv6:::1]"],
      [
        "a",
        "@x",
        "a@",
        ".a@x",
        "a.@x",
        "a..b@x",
        "a b@x",
        '"a"b"@x',
        "a@b@x",
        "a@-x",
        "a@x..y",
        "a@[1.1.1.300]",
        "é@x",
      ],
    ],
  ]);
});

describe("unevaluated fields and items", () => {
  const has = (name: string, schema: Schema = true) => ({ properties: { [name]: schema }, required: [name] });
  const closed = { unevaluatedProperties: false };
  verdicts(
    [
      [
        { if: has("a", { const: 1 }), else: has("b"), ...closed },
        [{ a: 1 }, { b: 1 }],
        [
          { a: 1, b: 1 },
          { a: 2, b: 1 },
        ],
      ],
      [{ if: has("a", text), ...closed }, [{ a: "" }, {}], [{ a: 1 }]],
      [{ anyOf: [has("a", text), has("b")], ...closed }, [{ a: "", b: 1 }], [{ a: 1, b: 1 }]],
      [{ ...ref("A"), dependentSchemas: { a: has("b") }, ...closed }, [{ a: 1, b: 1 }], [{ b: 1 }]],
      [{ ...ref("A"), unevaluatedProperties: text }, [{ a: 1, b: "" }], [{ b: 1 }]],
      [{ allOf: [{ unevaluatedProperties: true }], ...closed }, [{ a: 1 }], []],
      [{ ...ref("A"), allOf: [closed] }, [{}], [{ a: 1 }]],
      [{ prefixItems: [true], contains: text, unevaluatedItems: false }, [[1, "a"]], [[1, 2, "a"]]],
      [{ anyOf: [{ prefixItems: [text] }, true], unevaluatedItems: false }, [["a"]], [[1], ["a", "b"]]],
    ],
    { A: { properties: { a: true } } },
  );

  test("a nested value is not read twice as often at each level", () => {
    const schemas = { Node: { anyOf: [has("next", ref("Node")), has("end")], ...closed } };
    const nested = (end: object) => range(90).reduce<object>((next) => ({ next }), end);
    expect(problem(ref("Node"), nested({ end: 1 }), schemas)).toBeUndefined();
    expect(problem(ref("Node"), nested({ end: 1, odd: 1 }), schemas)).toMatch(/next\.odd is not a known field$/);
  });
});

describe("arrays, and fields with the names of JavaScript's own", () => {
  const proto = (value: unknown) => ({ ["__proto__"]: value });
  verdicts([
    [{ prefixItems: [text], contains: text }, [["a"]], [[], [1, "a"]]],
    [{ items: { contains: text } }, [[["a"]]], [[["a"], []]]],
    [{ items: text, uniqueItems: true }, [["a", "b"]], [["__proto__", "__proto__"]]],
    [
      { uniqueItems: true },
      [[{ valueOf: 1 }, { valueOf: 2 }, 1, "1", "[]", []]],
      [
        [
          { a: 1, b: 2 },
          { b: 2, a: 1 },
        ],
      ],
    ],
    [{ enum: [{ a: 1, b: 2 }, "x"] }, [{ b: 2, a: 1 }, "x"], [{ toString: 1 }]],
    [{ properties: proto(text), additionalProperties: false }, [proto("")], [proto(1)]],
  ]);
});

describe("a request need not have a read-only field, wherever it is required", () => {
  const properties = { id: { readOnly: true }, a: text, b: text };
  const either = (...lists: string[][]) => ({ properties, oneOf: lists.map((required) => ({ required })) });
  const tagged = (kind: string) => ({
    type: "object",
    properties: { kind: { const: kind, readOnly: true } },
    required: ["kind", kind],
  });
  verdicts(
    [
      [{ allOf: [ref("Base"), ref("Needs")] }, [{ a: "" }], [{ id: 1 }]],
      [{ ...ref("Needs"), properties }, [{ a: "" }], [{}]],
      [either(["id", "a"], ["id", "b"]), [{ a: "" }], [{}, { a: "", b: "" }]],
      [either(["id"], ["a"]), [{ a: "" }, { id: 1 }], [{ id: 1, a: "" }]],
      [{ required: ["id"], anyOf: [ref("Base"), { properties }] }, [{}], []],
      [{ properties, if: { required: ["id"] }, then: { required: ["a"] } }, [{}], [{ id: 1 }]],
      [{ oneOf: [tagged("a"), tagged("b")] }, [{ a: 1 }], [{ kind: "b", a: 1 }]],
    ],
    { Base: { properties }, Needs: { required: ["id", "a"] } },
  );
});

describe("in a partial request, `if` and `not` still ask whether a field is there", () => {
  verdicts(
    [
      [{ required: ["c"], not: ref("Both") }, [{}, { a: 1 }], [{ a: 1, b: 1 }]],
      [{ if: { required: ["a"] }, then: { properties: { b: text } } }, [{ b: 1 }], [{ a: 1, b: 1 }]],
    ],
    { Both: { required: ["a", "b"] } },
    "partial",
  );
});

describe("very long lists", () => {
  const many = range(2500);
  const names = many.map((index) => `p${index}`);

  test("of fields", () => {
    const properties = Object.fromEntries(names.map((name) => [name, text]));
    const schema = { properties, required: names, additionalProperties: false };
    const value = Object.fromEntries(names.map((name) => [name, ""]));
    expect(
      [{}, { p2499: 1 }, { p7: undefined }, { odd: 1 }].map((more) => problem(schema, { ...value, ...more })),
    ).toEqual([
      undefined,
      "body.p2499 must be of type string, but is 1",
      "body.p7 is required",
      "body.odd is not a known field",
    ]);
  });

  test.each(["oneOf", "anyOf"])("of branches in %s", (keyword) => {
    const schema = { [keyword]: [...many, 7].map((value) => ({ const: value })) };
    expect([2499, 7, -1].map((value) => !problem(schema, value))).toEqual([true, keyword === "anyOf", false]);
  });

  test("of tagged branches", () => {
    const branch = (kind: string) => ({
      type: "object",
      required: ["kind", kind],
      properties: { kind: { const: kind } },
    });
    const schema = { oneOf: names.map(branch) };
    expect(problem(schema, { kind: "p2499", p2499: 1 })).toBeUndefined();
    expect(problem(schema, { kind: "p2499" })).toBe("body.p2499 is required");
  });

  test("of items", () => {
    expect(problem({ prefixItems: many.map(() => text) }, ["", 1])).toBe("body[1] must be of type string, but is 1");
  });
});
