import { foldCase } from "../../directory/dn.js";
import { parseTime } from "../codec/csn.js";
import { parseDn } from "../codec/parse-dn.js";
import type { Value } from "../codec/value.js";

/** How values of one kind are compared. */
export interface MatchingRule {
  /** Equal for equal values. Undefined for a value of the wrong syntax. */
  normalize(value: Value): string | undefined;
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

function normalizeDn(text: string): string | undefined {
  try {
    return JSON.stringify(parseDn(text).map((pairs) => pairs.map((pair) => foldCase(pair.join("="))).sort()));
  } catch {
    return undefined;
  }
}

export const matchingRules = {
  caseIgnore: ofText(foldCase, { isText: true }),
  caseExact: ofText((text) => text.normalize("NFKC").replace(/ +/g, " ").trim(), { isText: true }),
  /** For ids, which are equal only when REST would say so. */
  exactText: ofText((text) => text, { isText: true }),
  telephone: ofText((text) => text.replace(/[ -]/g, "").toLowerCase(), { isText: true }),
  octets: { normalize: (value) => Buffer.from(value).toString("latin1") },
  integer: ofText((text) => (/^(0|-?[1-9]\d*)$/.test(text) ? text : undefined), { isNumeric: true }),
  boolean: ofText((text) => (/^(true|false)$/i.test(text) ? text.toUpperCase() : undefined)),
  time: ofText((text) => parseTime(text)?.toString(), { isNumeric: true }),
  dn: ofText(normalizeDn),
} satisfies Record<string, MatchingRule>;

const standardRules: [names: string, rule: MatchingRule][] = [
  [
    "caseIgnoreMatch 2.5.13.2 caseIgnoreIA5Match 1.3.6.1.4.1.1466.109.114.2 objectIdentifierMatch 2.5.13.0",
    matchingRules.caseIgnore,
  ],
  ["caseExactMatch 2.5.13.5 caseExactIA5Match 1.3.6.1.4.1.1466.109.114.1", matchingRules.caseExact],
  ["distinguishedNameMatch 2.5.13.1", matchingRules.dn],
  ["booleanMatch 2.5.13.13", matchingRules.boolean],
  ["integerMatch 2.5.13.14", matchingRules.integer],
  ["octetStringMatch 2.5.13.17", matchingRules.octets],
  ["telephoneNumberMatch 2.5.13.20", matchingRules.telephone],
  ["generalizedTimeMatch 2.5.13.27", matchingRules.time],
];

/** The equality rule that an extensible match names, by name or OID. */
export function ruleNamed(name: string): MatchingRule | undefined {
  return standardRules.find(([names]) => names.toLowerCase().split(" ").includes(name.toLowerCase()))?.[1];
}
