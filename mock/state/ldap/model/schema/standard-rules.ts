import type { Syntax } from "./syntaxes.js";

/** An equality rule, with the OIDs of the ordering and substring rules that go with it. */
export interface StandardRule {
  oid: string;
  syntax: Syntax;
  ordering?: string;
  substrings?: string;
}

/** From RFC 4517 and RFC 4530. `caseIgnore` stands for caseIgnoreMatch, caseIgnoreOrderingMatch and so on. */
export const standardRules = {
  objectIdentifier: { oid: "2.5.13.0", syntax: "oid" },
  distinguishedName: { oid: "2.5.13.1", syntax: "dn" },
  caseIgnore: { oid: "2.5.13.2", syntax: "text", ordering: "2.5.13.3", substrings: "2.5.13.4" },
  caseExact: { oid: "2.5.13.5", syntax: "text", ordering: "2.5.13.6", substrings: "2.5.13.7" },
  numericString: { oid: "2.5.13.8", syntax: "digits", substrings: "2.5.13.10" },
  caseIgnoreList: { oid: "2.5.13.11", syntax: "address", substrings: "2.5.13.12" },
  boolean: { oid: "2.5.13.13", syntax: "boolean" },
  integer: { oid: "2.5.13.14", syntax: "integer", ordering: "2.5.13.15" },
  bitString: { oid: "2.5.13.16", syntax: "bits" },
  octetString: { oid: "2.5.13.17", syntax: "octets", ordering: "2.5.13.18", substrings: "2.5.13.19" },
  telephoneNumber: { oid: "2.5.13.20", syntax: "telephone", substrings: "2.5.13.21" },
  uniqueMember: { oid: "2.5.13.23", syntax: "uniqueName" },
  generalizedTime: { oid: "2.5.13.27", syntax: "time", ordering: "2.5.13.28" },
  objectIdentifierFirstComponent: { oid: "2.5.13.30", syntax: "oid" },
  caseExactIA5: { oid: "1.3.6.1.4.1.1466.109.114.1", syntax: "ascii" },
  caseIgnoreIA5: { oid: "1.3.6.1.4.1.1466.109.114.2", syntax: "ascii", substrings: "1.3.6.1.4.1.1466.109.114.3" },
  uuid: { oid: "1.3.6.1.1.16.2", syntax: "uuid", ordering: "1.3.6.1.1.16.3" },
} satisfies Record<string, StandardRule>;

export type RuleName = keyof typeof standardRules;
