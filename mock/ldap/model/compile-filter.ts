import type { Filter } from "../codec/filter.js";
import { parseDn } from "../codec/parse-dn.js";
import type { Value } from "../codec/value.js";
import { includesType } from "./attribute-types.js";
import { type EntryView, valuesIn } from "./entry-view.js";
import type { LdapModel } from "./ldap-model.js";
import { type MatchingRule, matchingRules, ruleNamed } from "./matching-rules.js";
import { impliedClasses } from "./object-classes.js";

/** LDAP's logic has a third value, for a comparison that makes no sense. Negating it does not make it true. */
export type Test = (view: EntryView) => boolean | undefined;

export function compileFilter(filter: Filter, model: LdapModel): Test {
  switch (filter.kind) {
    case "and":
    case "or": {
      const tests = filter.filters.map((each) => compileFilter(each, model));
      const decisive = filter.kind === "or";
      return (view) => {
        let result: boolean | undefined = !decisive;
        for (const test of tests) {
          const outcome = test(view);
          if (outcome === decisive) return decisive;
          if (outcome === undefined) result = undefined;
        }
        return result;
      };
    }
    case "not": {
      const test = compileFilter(filter.filter, model);
      return (view) => {
        const outcome = test(view);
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

function compileItem(filter: Item, model: LdapModel): Test {
  const type = model.types.get(filter.attribute);
  const isClass = type.key === "objectclass";
  if (filter.kind === "present") return isClass ? () => true : (view) => valuesIn(view, type, model).length > 0;

  const rule = filter.kind === "approximate" && type.rule.isText ? matchingRules.caseIgnore : type.rule;
  const accepts =
    filter.kind === "substrings" ? substringMatcher(filter, rule) : comparer(filter.kind, filter.value, rule);
  if (!accepts) return () => undefined;
  return (view) => {
    const values = valuesIn(view, type, model);
    return (isClass ? [...values, ...impliedClasses(values.map(String))] : values).some(accepts);
  };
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

function compileExtensible(filter: Extract<Filter, { kind: "extensible" }>, model: LdapModel): Test {
  const type = filter.attribute === undefined ? undefined : model.types.get(filter.attribute);
  const rule = filter.rule === undefined ? type?.rule : ruleNamed(filter.rule);
  const accepts = bitMatcher(filter.rule, filter.value) ?? (rule && comparer("equal", filter.value, rule));
  if (!accepts) return () => undefined;
  return (view) => {
    const own = type ? valuesIn(view, type, model) : view.userAttributes.flatMap(({ values }) => values);
    const inDn = filter.includesDn ? parseDn(view.dn).flat() : [];
    return (
      own.some(accepts) ||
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
