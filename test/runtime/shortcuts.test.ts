// Each shortcut for the usual case must agree with the plain way.
import addFormats from "ajv-formats";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { merged } from "../../runtime/base/json.js";
import { memoizeByText } from "../../runtime/base/memoize.js";
import { segmentsOf } from "../../runtime/contract/path-template.js";
import { Validator } from "../../runtime/validation/validator.js";

const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
const seeded = { seed: 1, numRuns: 3000 };

test.each(["uri", "uri-reference"])("the format %s accepts what the library does", (format) => {
  const schema = { type: "string", format };
  const library = addFormats.default(new Ajv2020()).compile(schema);
  const ours = Validator.for({}, "request");
  const start = fc.constantFrom("", "/", "http://", "https://a.b", "http://a:1/");
  const agrees = (head: string, rest: string) =>
    void expect(!ours.check(schema, head + rest)).toBe(library(head + rest));
  fc.assert(fc.property(start, textOf(..."//a1_.~+:@-% \né"), agrees), seeded);
});

test("a path's segments are what lies between its slashes", () => {
  fc.assert(
    fc.property(textOf("/", "a"), (path) => {
      expect(segmentsOf(path)).toEqual(path.replace(/\/$/, "").split("/").slice(1));
    }),
    seeded,
  );
});

test("merging keeps __proto__ as data", () => {
  const odd = JSON.parse('{"__proto__":{"a":1}}');
  expect(JSON.stringify([merged(odd, { b: 2 }), merged({ b: 2 }, odd)])).toBe(
    '[{"__proto__":{"a":1},"b":2},{"b":2,"__proto__":{"a":1}}]',
  );
});

test("what is remembered of texts is bounded", () => {
  const computed: string[] = [];
  const lengthOf = memoizeByText((text) => (computed.push(text), text.length));
  const long = "x".repeat(1000);
  expect(["a", "a", long, long].map(lengthOf)).toEqual([1, 1, 1000, 1000]);
  expect(computed).toEqual(["a", long, long]);
  for (let index = 0; index < 1000; index++) lengthOf(String(index));
  lengthOf("a");
  expect(computed.at(-1)).toBe("a");
});
