import fc from "fast-check";
import { expect, test } from "vitest";
import { patchThing } from "../../../mock/dialects/ditto/patch-thing.js";
import { compileFilter } from "../../../mock/dialects/ditto/rql/compile.js";
import { parseRql } from "../../../mock/dialects/ditto/rql/parse.js";
import { parseSelector, project } from "../../../mock/dialects/ditto/selector.js";

const runs = { seed: 7, numRuns: 1000 };
const key = fc.constantFrom("a", "b", "__proto__", "é x");
const literal = fc.oneof(fc.integer(), fc.string({ unit: "binary" }), fc.constantFrom(true, false, null, -0.5));
const property = fc.array(key, { minLength: 1, maxLength: 2 }).map((keys) => ["attributes", ...keys]);
const { query } = fc.letrec<any>((tie) => ({
  query: fc.oneof(
    { maxDepth: 4 },
    fc.record({ op: fc.constantFrom("eq", "ne", "gt", "ge", "lt", "le"), property, values: fc.tuple(literal) }),
    fc.record({ op: fc.constant("in"), property, values: fc.array(literal, { minLength: 1, maxLength: 3 }) }),
    fc.record({ op: fc.constantFrom("exists", "empty"), property }),
    fc.record({ op: fc.constant("not"), queries: fc.tuple(tie("query")) }),
    fc.record({ op: fc.constantFrom("and", "or"), queries: fc.array(tie("query"), { minLength: 1, maxLength: 3 }) }),
  ),
}));
const print = ({ op, queries, property, values = [] }: any): string =>
  `${op}(${(queries?.map(print) ?? [property.join("/"), ...values.map((each: unknown) => JSON.stringify(each))]).join()})`;
const members = (value: fc.Arbitrary<unknown>) =>
  fc.array(fc.tuple(key, value)).map((pairs) => Object.fromEntries(pairs));
const attributes = members(fc.oneof(literal, fc.array(literal), members(literal)));

test("D23: a query that is printed parses to itself", () => {
  fc.assert(
    fc.property(query, (tree) => {
      expect(parseRql(print(tree), "search")).toEqual(tree);
    }),
    runs,
  );
});

test("De Morgan's law holds in search and in change filters", () => {
  fc.assert(
    fc.property(query, query, attributes, fc.constantFrom("search", "change"), (left, right, values, use) => {
      const holds = (text: string) => compileFilter(text, use)({ attributes: values });
      expect(holds(`not(and(${print(left)},${print(right)}))`)).toBe(
        holds(`or(not(${print(left)}), not(${print(right)}))`),
      );
    }),
    runs,
  );
});

test("D10: a group selects what its paths do one by one", () => {
  const paths = fc.array(fc.array(key, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(paths, attributes, (selected, values) => {
      const texts = selected.map((path) => path.join("/"));
      const select = (text: string): any => project({ attributes: values }, parseSelector(text));
      const grouped = select(`attributes(${texts.join()})`);
      expect(grouped).toEqual(select(texts.map((text) => `/attributes/${text}`).join()));
      const at = (root: any, path: string[]) =>
        path.reduce(
          (holder, name) =>
            holder && typeof holder === "object" && Object.hasOwn(holder, name) ? holder[name] : undefined,
          root,
        );
      for (const path of selected) expect(at(grouped.attributes, path)).toEqual(at(values, path));
    }),
    runs,
  );
});

test("D7: a patch that is applied twice changes nothing more, and touches no prototype", () => {
  fc.assert(
    fc.property(attributes, attributes, (target, patch) => {
      const merged = patchThing(target, patch);
      expect(patchThing(merged, patch)).toEqual(merged);
      expect(Object.getPrototypeOf(merged)).toBe(Object.prototype);
    }),
    runs,
  );
});
