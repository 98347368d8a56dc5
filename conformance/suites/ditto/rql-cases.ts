import type { JsonObject } from "../../../runtime/base/json.js";
import type { Rule } from "../../results/report.js";
import { rules } from "./rules.js";

/** A filter and the samples that it matches, one letter each. A third item is for a change filter that differs. */
export type Case = [filter: string, matches: string, inChanges?: string];

export interface Topic {
  name: string;
  rule: Rule;
  /** `NS` stands for the samples' namespace. */
  cases: Case[];
  /** For an operator that only recent versions have. */
  isOptional?: boolean;
  /** For fields that a change's payload lacks. */
  isSearchOnly?: boolean;
}

export const samples: Record<string, JsonObject> = {
  a: {
    definition: "org.example:lamp:1.0.0",
    attributes: {
      ...{ n: 5, word: "alpha", code: "aa", flag: true, nil: null, mixed: 5, text: 'say "hi", (a\\b)' },
      ...{ tags: ["red", "blue"], sizes: [1, 9], parts: [{ w: 1 }, { w: 2 }], box: { w: 1 }, v: "", u: 0 },
    },
    features: { fan: { properties: { rpm: 900 }, desiredProperties: { rpm: 100 } } },
  },
  b: {
    attributes: {
      ...{ n: 10, word: "bravo", code: "ab", flag: false, nil: "set", mixed: "5", text: "a&b=c+d" },
      ...{ tags: ["green"], sizes: [4], parts: [{ w: 3 }], box: { w: 2 }, v: [], u: false },
    },
    features: { fan: { properties: { rpm: 100 } }, lamp: { properties: { on: true } } },
  },
  c: { attributes: { n: -2.5, word: "Alpha", code: "ba", text: "1.5 [x]", v: {}, u: "x" } },
  d: { attributes: { u: [0] } },
};

export const topics: Topic[] = [
  {
    name: "compare",
    rule: rules.grammar,
    cases: [
      ["eq(attributes/n,5)", "a"],
      ['eq(attributes/word,"alpha")', "a"],
      ["eq(attributes/flag,false)", "b"],
      ["gt(attributes/n,5)", "b"],
      ["ge(attributes/n,5)", "ab"],
      ["lt(attributes/n,5)", "c"],
      ["le(attributes/n,5)", "ac"],
      ['gt(attributes/code,"aa")', "bc"],
      ['le(attributes/code,"ab")', "ab"],
      ["in(attributes/n,10,7,-2.5)", "bc"],
      ['in(attributes/word,"bravo")', "b"],
    ],
  },
  {
    name: "logic",
    rule: rules.grammar,
    cases: [
      ["and(gt(attributes/n,0),lt(attributes/n,7))", "a"],
      ["and(exists(attributes/n),exists(attributes/flag),eq(attributes/n,10))", "b"],
      ["or(eq(attributes/n,5),eq(attributes/n,7),lt(attributes/n,0))", "ac"],
      ["and(or(eq(attributes/n,5)))", "a"],
      ["not(exists(attributes/flag))", "cd"],
      ["not(not(eq(attributes/n,5)))", "a"],
      ["and(exists(attributes/n),not(or(eq(attributes/n,5),eq(attributes/n,10))))", "c"],
      ["and(exists(attributes/n),ne(attributes/n,5))", "bc"],
    ],
  },
  {
    name: "values",
    rule: rules.grammar,
    cases: [
      ["eq(attributes/n,-2.5)", "c"],
      ["eq(attributes/n,+5)", "a"],
      ["gt(attributes/n,4.5)", "ab"],
      ["eq(attributes/word,'bravo')", "b"],
      [String.raw`eq(attributes/text,"say \"hi\", (a\\b)")`, "a"],
      [String.raw`eq(attributes/word,"\u0061lpha")`, "a"],
      ['eq(attributes/text,"a&b=c+d")', "b"],
      ["eq(attributes/word,time:now)", ""],
      [" eq(attributes/n,5 )", "a"],
      ["or(eq(attributes/n,5), eq(attributes/n,10))", "ab"],
    ],
  },
  {
    name: "properties",
    rule: rules.properties,
    cases: [
      ['eq(thingId,"NS:b")', "b"],
      ['eq(policyId,"NS:c")', "c"],
      ['eq(definition,"org.example:lamp:1.0.0")', "a"],
      ["eq(/attributes/n,5)", "a"],
      ["eq(attributes/box/w,2)", "b"],
      ["eq(features/fan/properties/rpm,100)", "b"],
      ["eq(features/fan/desiredProperties/rpm,100)", "a"],
      ["exists(features/lamp)", "b"],
      ["exists(attributes/box)", "ab"],
    ],
  },
  {
    name: "special-properties",
    rule: rules.properties,
    isSearchOnly: true,
    cases: [
      ['eq(_namespace,"NS")', "abcd"],
      ["eq(_revision,1)", "abcd"],
      ["gt(_revision,1)", ""],
      ["and(exists(_created),exists(_modified))", "abcd"],
      ["exists(_metadata/none)", ""],
    ],
  },
  {
    name: "like",
    rule: rules.like,
    cases: [
      ['like(attributes/word,"al*")', "a"],
      ['like(attributes/word,"*lph*")', "ac"],
      ['like(attributes/word,"alpha*")', "a"],
      ['like(attributes/word,"alph")', ""],
      ['like(attributes/word,"lpha")', ""],
      ['like(attributes/word,"?r?vo")', "b"],
      ['or(like(attributes/word,"alpha?"),like(attributes/word,"b?o"))', ""],
      ['like(attributes/word,"a.pha")', ""],
      ['like(attributes/text,"1.5 [x*")', "c"],
      ['ilike(attributes/word,"ALPH?")', "ac"],
      ['ilike(attributes/word,"LPH")', ""],
    ],
  },
  {
    name: "null",
    rule: rules.nulls,
    cases: [
      ["exists(attributes/nil)", "ab"],
      ["eq(attributes/nil,null)", "a"],
      ["eq(attributes/none,null)", ""],
    ],
  },
  {
    name: "empty",
    rule: rules.empty,
    isOptional: true,
    cases: [
      ["empty(attributes/v)", "abcd"],
      ["empty(attributes/nil)", "acd"],
      ["empty(attributes/u)", ""],
      ["empty(attributes/box)", "cd"],
    ],
  },
  {
    name: "arrays",
    rule: rules.arrays,
    cases: [
      ['eq(attributes/tags,"blue")', "a"],
      ['in(attributes/tags,"green","pink")', "b"],
      ['like(attributes/tags,"bl*")', "a"],
      ["gt(attributes/sizes,5)", "a"],
      ["lt(attributes/sizes,5)", "ab"],
      ['and(exists(attributes/tags),ne(attributes/tags,"red"))', "b"],
      ["eq(attributes/parts/w,2)", "a"],
      ["eq(attributes/box,1)", ""],
      [`eq(attributes/box,'{"w":1}')`, ""],
    ],
  },
  {
    name: "absent",
    rule: rules.absent,
    cases: [
      ["ne(attributes/n,5)", "bc", "bcd"],
      ['ne(attributes/none,"x")', "", "abcd"],
      ["not(eq(attributes/n,5))", "bcd"],
      ["or(lt(attributes/none,1),le(attributes/none,0),gt(attributes/none,-1),ge(attributes/none,0))", ""],
      ['or(like(attributes/none,"*"),in(attributes/none,0,"",false))', ""],
    ],
  },
  {
    name: "types",
    rule: rules.types,
    cases: [
      ["eq(attributes/mixed,5)", "a", "ab"],
      ['eq(attributes/mixed,"5")', "b", "ab"],
      ['gt(attributes/n,"7")', "", "b"],
      ["lt(attributes/mixed,10)", "a", "ab"],
      ['eq(attributes/flag,"true")', "", "a"],
    ],
  },
];

export const invalidFilters = [
  ...["eq(attributes/n,5", "eq(attributes/n,5))", "eq(attributes/n)", 'eq(attributes/word,"alpha)'],
  ...["EQ(attributes/n,5)", "near(attributes/n,5)", "and()", "in(attributes/n)"],
  ...["not(exists(attributes/n),exists(attributes/word))", "eq(attributes/n,1e3)", "eq(attributes/n,05)"],
  ...["eq(attributes/word,alpha)", "eq(attributes/n, 5)", "eq(colour,5)"],
];
