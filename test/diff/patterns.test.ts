import fc from "fast-check";
import { expect, test } from "vitest";
import { findText } from "../../generator/diff/schemas/find-text.js";

const between = (given: string, wanted: string) =>
  findText({ matching: [given], notMatching: wanted, least: 0, most: Infinity });

test.for([
  ["^[a-z]+$", "^[a-z0-9]+$", []],
  ["^[a-z0-9]+$", "^[a-z]+$", ["0"]],
  ["^\\d{3}-\\d{4}$", "^[0-9]{3}-?[0-9]{2,}$", []],
  ["^(?<cc>de|fr)_", "^(?:fr|de)", []],
  ["^[\\u0100-\\u0200]$", "^[Ā-ǿ]$", ["Ȁ"]],
  ["^a", "^(?!ab)", undefined],
  ["^a", "^a{9999999999}", undefined],
  ["^(a|b)*a(a|b){30}$", "^[ab]+$", undefined],
] as const)("what %s matches and %s does not", ([given, wanted, found]) => {
  expect(between(given, wanted)).toEqual(found);
});

test("it agrees with RegExp on every short text", () => {
  const { pattern } = fc.letrec<Record<string, string>>((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "b", ".", "[^a]", "[ab]", "\\d"),
      tie("pattern").map((each) => `(${each})`),
    ),
    piece: fc.tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,2}?")).map((each) => each.join("")),
    branch: fc
      .tuple(fc.constantFrom("^", "^", ""), fc.array(tie("piece"), { maxLength: 2 }), fc.constantFrom("$", "$", ""))
      .map((each) => each.flat().join("")),
    pattern: fc.array(tie("branch"), { minLength: 1, maxLength: 2 }).map((each) => each.join("|")),
  }));
  const texts = [""];
  for (const text of texts) if (text.length < 3) texts.push(...[..."ab0c\n"].map((each) => text + each));
  const property = fc.property(pattern, pattern, (given, wanted) => {
    const [matcher, refuser] = [given, wanted].map((each) => new RegExp(each, "u"));
    const shows = (text: string) => matcher.test(text) && !refuser.test(text);
    const found = findText({ matching: [given], notMatching: wanted, least: 0, most: 3 });
    expect(found?.map(shows)).toEqual(texts.some(shows) ? [true] : []);
  });
  fc.assert(property, { seed: 20, numRuns: 300 });
});
