import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExactJson, roundIntegers, toJson } from "../../runtime/base/exact-json.js";

test.each<[string, unknown]>([
  ["9007199254740991", 9007199254740991],
  ["9007199254740992", 9007199254740992n],
  ["[-9223372036854775808,\n9007199254740993]", [-9223372036854775808n, 9007199254740993n]],
  ["[0.12345678901234567, 9007199254740993.5, 9007199254740993e0]", [0.12345678901234566, 2 ** 53 + 2, 2 ** 53]],
  ["[1e-0000000000000000001, 9007199254740993]", [0.1, 9007199254740993n]],
  [
    String.raw`{"a, 9007199254740993":"\" 9007199254740993\\","b":9007199254740993}`,
    { "a, 9007199254740993": '" 9007199254740993\\', b: 9007199254740993n },
  ],
  ['{"a":9007199254740993,"a":"9007199254740995"}', { a: "9007199254740995" }],
  ["9".repeat(308), 10n ** 308n - 1n],
  ["9".repeat(309), Infinity],
])("%s is read exactly", (text, value) => {
  expect(parseExactJson(text)).toEqual(value);
});

test("what JSON refuses stays refused", () => {
  for (const text of ["[09007199254740993]", "{ 9007199254740993: 1 }"])
    expect(() => parseExactJson(text)).toThrow(SyntaxError);
  const loop: unknown[] = [1n];
  loop.push(loop);
  expect(() => toJson(loop)).toThrow(/circular/);
});

test("a key named __proto__ is data", () => {
  const text = '{"__proto__":9007199254740993,"a":{"__proto__":{"b":9007199254740993}}}';
  expect(toJson(parseExactJson(text))).toBe(text);
});

test("any value is written and read back, and rounds to what JSON.parse gives", () => {
  const long = fc.bigInt(2n ** 53n, 2n ** 70n);
  fc.assert(
    fc.property(fc.jsonValue(), long, fc.constantFrom(undefined, 2), (other, integer, indent) => {
      const text = toJson({ other, integers: [integer, -integer] }, indent);
      const value = parseExactJson(text);
      expect(value).toMatchObject({ integers: [integer, -integer] });
      expect(toJson(value, indent)).toBe(text);
      expect(roundIntegers(value)).toEqual(JSON.parse(text));
    }),
  );
});
