import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSelect } from "../../../mock/dialects/semp/select.js";
import { parseWhere } from "../../../mock/dialects/semp/where.js";
import { wildcardMatcher } from "../../../mock/state/matching/wildcard.js";

const runs = { seed: 6, numRuns: 2000 };
const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
const asRegExp = (pattern: string) => new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "u");
const data = { name: "ab", max: 5, maxTtl: 0, on: true, limit: { set: 8, clear: 2 } };
const leaves = [["name"], ["max"], ["maxTtl"], ["on"], ["limit", "set"], ["limit", "clear"]];
const types = new Map(Object.entries({ name: "string", max: "integer", on: "boolean", "limit.set": "integer" }));

test("a wildcard matches what the same regular expression does", () => {
  fc.assert(
    fc.property(textOf("a", "b", "😀", "*", "?"), textOf("a", "b", "😀"), (pattern, text) => {
      expect(wildcardMatcher(pattern, "?")(text)).toBe(asRegExp(pattern).test(text));
      expect(wildcardMatcher(pattern)(text)).toBe(!pattern.includes("?") && asRegExp(pattern).test(text));
    }),
    runs,
  );
});

test("a pattern that would make a regular expression backtrack for ever is answered", () => {
  expect(wildcardMatcher(`${"*a".repeat(200)}*b*`)("a".repeat(10_000))).toBe(false);
});

test("S35: select gives the inclusions minus the exclusions", () => {
  const entry = fc.constantFrom("name", "max", "max*", "*", "*a*", "limit", "limit.set", "*.clear", "on");
  const covers = (entries: string[], path: string[]) =>
    entries.some((each) =>
      each.split(".").every((step, depth) => depth < path.length && asRegExp(step).test(path[depth])),
    );
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 3 }), fc.array(entry, { maxLength: 3 }), (included, excluded) => {
      const selected: any = parseSelect([...included, ...excluded.map((each) => `-${each}`)], leaves)(data);
      expect(leaves.filter((path) => path.reduce((holder, key) => holder?.[key], selected) !== undefined)).toEqual(
        leaves.filter((path) => (included.length === 0 || covers(included, path)) && !covers(excluded, path)),
      );
    }),
    runs,
  );
});

test("S37: where compares numbers as numbers", () => {
  const number = fc.integer({ min: -20, max: 20 });
  fc.assert(
    fc.property(number, number, (max, operand) => {
      const results = ["==", "!=", "<", ">", "<=", ">="].map((op) =>
        parseWhere([`max${op}${operand}`], types)!({ max }),
      );
      expect(results).toEqual([
        max === operand,
        max !== operand,
        max < operand,
        max > operand,
        max <= operand,
        max >= operand,
      ]);
    }),
    runs,
  );
});
