import { FilterBudget } from "../../matching/filter-budget.js";
import type { Filter } from "../codec/filter.js";
import { LdapError } from "../codec/ldap-error.js";
import { parseDn } from "../codec/parse-dn.js";
import type { Value } from "../codec/value.js";
import { includesType } from "./attribute-types.js";
import { type EntryView, valuesIn } from "./entry-view.js";
import type { LdapModel } from "./ldap-model.js";
import { type MatchingRule, matchingRules, ruleNamed } from "./matching-rules.js";

/** LDAP's logic has a third value, for a comparison that makes no sense. Negating it does not make it true. */
export type Test = (view: EntryView) => boolean | undefined;

type Term = (view: EntryView, budget: FilterBudget) => boolean | undefined;

const maxSteps = 2_000_000;
const tooMuchWork = (problem: string): Error => new LdapError("adminLimitExceeded", `the ${problem}`);

export function compileFilter(filter: Filter, model: LdapModel): Test {
  const test = compile(filter, model);
  return (view) => test(view, new FilterBudget(maxSteps, tooMuchWork));
}

function compile(filter: Filter, model: LdapModel): Term {
  switch (filter.kind) {
    case "and":
    case "or": {
      const tests = filter.filters.map((each) => compile(each, model));
      const decisive = filter.kind === "or";
      return (view, budget) => {
        let result: boolean | undefined = !decisive;
        for (const test of tests) {
          const outcome = test(view, budget);
          if (outcome === decisive) return decisive;
          if (outcome === undefined) result = undefined;
        }
        return result;
      };
    }
    case "not": {
      const test = compile(filter.filter, model);
      return (view, budget) => {
        const outcome = test(view, budget);
        return outcome === undefined ? undefined : !outcome;
      };
    }
    case "extensible":
      return compileExtensible(filter, model);
    default:
      return compileItem(filter, model);
  }
}

/** The attributes that a filter names. */
export function attributesIn(filter: Filter): string[] {
  if ("filters" in filter) return filter.filters.flatMap(attributesIn);
  if ("filter" in filter) return attributesIn(filter.filter);
  return filter.attribute === undefined ? [] : [filter.attribute];
}

type Item = Extract<Filter, { attribute: string }>;

function compileItem(filter: Item, model: LdapModel): Term {
  const type = model.types.get(filter.attribute);
  const isClass = type.key === "objectclass" || type.key === "structuralobjectclass";
  if (filter.kind === "present")
    return type.key === "objectclass"
      ? () => true
      : (view, budget) => paidFor(valuesIn(view, type, model), budget).length > 0;

  const rule = filter.kind === "approximate" && type.rule.isText ? matchingRules.caseIgnore : type.rule;
  const accepts =
    filter.kind === "substrings" ? substringMatcher(filter, rule) : comparer(filter.kind, filter.value, rule);
  if (!accepts) return () => undefined;
  return (view, budget) => {
    const values = paidFor(valuesIn(view, type, model), budget);
    return (isClass ? [...values, ...model.classes.impliedBy(values.map(String))] : values).some(accepts);
  };
}

function paidFor(values: readonly Value[], budget: FilterBudget): readonly Value[] {
  for (const value of values) budget.spendOn(value);
  return values;
}

type Matcher = (value: Value) => boolean;

function comparer(kind: Item["kind"], asserted: Value, rule: MatchingRule): Matcher | undefined {
  const wanted = rule.normalize(asserted);
  if (wanted === undefined) return undefined;
  const ordinal = (normal: string): bigint | string => (rule.isNumeric ? BigInt(normal) : normal);
  return (value) => {
    const held = rule.normalize(value);
    if (held === undefined) return false;
    if (kind === "greaterOrEqual") return ordinal(held) >= ordinal(wanted);
    return kind === "lessOrEqual" ? ordinal(held) <= ordinal(wanted) : held === wanted;
  };
}

function substringMatcher(
  { initial, any, final }: Extract<Filter, { kind: "substrings" }>,
  rule: MatchingRule,
): Matcher | undefined {
  const parts = [initial ?? "", ...any, final ?? ""].filter((part) => typeof part === "string");
  if (!rule.isText || parts.length < any.length + 2) return undefined;
  // The bars keep a part's inner edge from being trimmed, since a space there counts.
  const [start = "", ...middle] = parts.map((part, index) => {
    const [before, after] = [index === 0 ? "" : "|", index === parts.length - 1 ? "" : "|"];
    const normal = rule.normalize(before + part + after) ?? "";
    return normal.slice(before.length, normal.length - after.length);
  });
  const end = middle.pop() ?? "";
  return (value) => {
    const held = rule.normalize(value);
    if (!held?.startsWith(start)) return false;
    let offset = start.length;
    for (const part of middle) {
      const at = held.indexOf(part, offset);
      if (at < 0) return false;
      offset = at + part.length;
    }
    return held.slice(offset).endsWith(end);
  };
}

function compileExtensible(filter: Extract<Filter, { kind: "extensible" }>, model: LdapModel): Term {
  const type = filter.attribute === undefined ? undefined : model.types.get(filter.attribute);
  const rule = filter.rule === undefined ? type?.rule : ruleNamed(filter.rule);
  const accepts =
    bitMatcher(filter.rule, filter.value) ??
    scopeMatcher(filter.rule, filter.value) ??
    (rule && comparer("equal", filter.value, rule));
  if (!accepts) return () => undefined;
  return (view, budget) => {
    const own = type ? valuesIn(view, type, model) : view.userAttributes.flatMap(({ values }) => values);
    const inDn = filter.includesDn ? parseDn(view.dn).flat() : [];
    return (
      paidFor(own, budget).some(accepts) ||
      inDn.some(([name, value]) => (!type || includesType(type, model.types.get(name))) && accepts(value))
    );
  };
}

function bitMatcher(rule: string | undefined, asserted: Value): Matcher | undefined {
  const needsAll = /^(1\.2\.840\.113556\.1\.4\.803|integerBitAndMatch)$/i.test(rule ?? "");
  const mask = matchingRules.integer.normalize(asserted);
  if (mask === undefined || !(needsAll || /^(1\.2\.840\.113556\.1\.4\.804|integerBitOrMatch)$/i.test(rule ?? "")))
    return undefined;
  return (value) => {
    const common = BigInt(matchingRules.integer.normalize(value) ?? 0) & BigInt(mask);
    return needsAll ? common === BigInt(mask) : common !== 0n;
  };
}

/** OpenLDAP's rules for where a DN lies, with the fewest and the most levels below the asserted one. */
const scopeRules = new Map<string, [number, number]>([
  ["dnonelevelmatch", [1, 1]],
  ["dnsubtreematch", [0, Infinity]],
  ["dnsubordinatematch", [1, Infinity]],
]);

function scopeMatcher(rule: string | undefined, asserted: Value): Matcher | undefined {
  const levels = scopeRules.get(rule?.toLowerCase() ?? "");
  const rdnsOf = (value: Value): string[] | undefined => matchingRules.distinguishedName.normalize(value)?.split(",");
  const base = levels && rdnsOf(asserted);
  if (!base) return undefined;
  return (value) => {
    const rdns = rdnsOf(value) ?? [];
    const depth = rdns.length - base.length;
    return depth >= levels[0] && depth <= levels[1] && base.every((rdn, index) => rdn === rdns[depth + index]);
  };
}
