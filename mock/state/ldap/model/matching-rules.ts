import { foldCase, rdnOf } from "../../directory/dn.js";
import { parseTime } from "../codec/csn.js";
import { parseDn } from "../codec/parse-dn.js";
import type { Value } from "../codec/value.js";
import { type RuleName, standardRules } from "./schema/standard-rules.js";
import { standardTypes } from "./schema/standard-types.js";

/** How values of one kind are compared. */
export interface MatchingRule {
  /** Equal for equal values. Undefined for a value of the wrong syntax. */
  normalize(value: Value): string | undefined;
  /** The spelling in which a valid value is stored, where that is not as it came. */
  tidy?(value: Value): Value;
  /** Whether normal forms are ordered as numbers, and not as text. */
  isNumeric?: boolean;
  /** Whether it takes any text, so that a part of a value can be matched. */
  isText?: boolean;
}

function ofText(
  normalize: (text: string) => string | undefined,
  traits: Omit<MatchingRule, "normalize"> = {},
): MatchingRule {
  return {
    normalize: (value) => (typeof value === "string" && value !== "" ? normalize(value) : undefined),
    ...traits,
  };
}

/** Most syntaxes have no empty value. */
function orEmpty(rule: MatchingRule): MatchingRule {
  return { ...rule, normalize: (value) => (value === "" ? "" : rule.normalize(value)) };
}

const namesBySpelling = new Map(
  standardTypes.flatMap(({ oid, name, aliases }) => [oid, name, ...aliases].map((each) => [each.toLowerCase(), name])),
);

/** As the directory spells its entries' DNs, so that a client can compare a `member` with one as text. */
function tidyDn(text: string): string {
  const tidyPair = ([type, value]: [string, string]): [string, string] => [
    namesBySpelling.get(type.toLowerCase()) ?? type,
    value,
  ];
  return parseDn(text)
    .map((pairs) => rdnOf(...pairs.map(tidyPair)).text)
    .join();
}

/** Commas in values are escaped, so the normal form splits into RDNs at each comma. */
function normalizeDn(text: string): string | undefined {
  if (/^(?:cn|uid|ou|dc)=[\w.@-]+(?:,(?:cn|uid|ou|dc)=[\w.@-]+){0,20}$/.test(text)) return text.toLowerCase();
  const normalPair = ([type, value]: [string, string]): [string, string] => [
    (namesBySpelling.get(type.toLowerCase()) ?? type).toLowerCase(),
    foldCase(value),
  ];
  try {
    return parseDn(text)
      .map((pairs) => rdnOf(...pairs.map(normalPair)).key)
      .join()
      .toLowerCase();
  } catch {
    return undefined;
  }
}

const isText = { isText: true };
const caseIgnore = ofText(foldCase, isText);
const caseExact = ofText((text) => text.normalize("NFKC").replace(/ +/g, " ").trim(), isText);
const distinguishedName = orEmpty(ofText(normalizeDn, { tidy: (value) => tidyDn(String(value)) }));

/** For ids, which are equal only when REST would say so. */
export const exactText = ofText((text) => text, isText);

export const matchingRules: Record<RuleName, MatchingRule> = {
  caseIgnore,
  caseExact,
  caseIgnoreIA5: orEmpty(caseIgnore),
  caseExactIA5: orEmpty(caseExact),
  caseIgnoreList: ofText((text) => foldCase(text).replace(/ ?\$ ?/g, "$"), isText),
  numericString: ofText((text) => text.replaceAll(" ", ""), isText),
  telephoneNumber: ofText((text) => text.replace(/[ -]/g, "").toLowerCase(), isText),
  bitString: caseIgnore,
  uuid: caseIgnore,
  objectIdentifier: caseIgnore,
  objectIdentifierFirstComponent: ofText((text) => /^\( (\S+)/.exec(text)?.[1] ?? text),
  octetString: { normalize: (value) => Buffer.from(value).toString("latin1") },
  integer: ofText((text) => (/^(0|-?[1-9]\d*)$/.test(text) ? text : undefined), { isNumeric: true }),
  boolean: ofText((text) => (/^(true|false)$/i.test(text) ? text.toUpperCase() : undefined)),
  generalizedTime: ofText((text) => parseTime(text)?.toString(), { isNumeric: true }),
  distinguishedName,
  uniqueMember: distinguishedName,
};

const rulesByName = new Map(
  (Object.keys(standardRules) as RuleName[]).flatMap((name) =>
    [standardRules[name].oid, `${name}Match`].map((spelling) => [spelling.toLowerCase(), matchingRules[name]]),
  ),
);

/** The equality rule that an extensible match names, by name or OID. */
export function ruleNamed(name: string): MatchingRule | undefined {
  return rulesByName.get(name.toLowerCase());
}
