import {
  type AttributeSyntax,
  type DirectorySchema,
  jsonAttribute,
} from "../../../../common/contract/directory-schema.js";
import { type MatchingRule, matchingRules } from "./matching-rules.js";

export interface AttributeType {
  /** As the schema spells it, or else as the client did, with any options such as `;lang-en`. */
  name: string;
  /** Equal for every spelling of the name. */
  key: string;
  /** The key without options. */
  baseKey: string;
  rule: MatchingRule;
  /** The directory sets it, and sends it only on request. */
  isOperational: boolean;
}

const { caseIgnore, caseExact, exactText, telephone, octets, integer, boolean, time, dn } = matchingRules;

/** Each word is a name with its aliases. Any attribute that is not here ignores case, as most do. */
const userTypes: [string, MatchingRule][] = [
  [
    "cn|commonName|2.5.4.3 sn|surname|2.5.4.4 c|countryName|2.5.4.6 l|localityName|2.5.4.7 givenName|gn|2.5.4.42",
    caseIgnore,
  ],
  [
    "st|stateOrProvinceName|2.5.4.8 o|organizationName|2.5.4.10 ou|organizationalUnitName|2.5.4.11 title|2.5.4.12",
    caseIgnore,
  ],
  [
    "objectClass|2.5.4.0 description|2.5.4.13 street|streetAddress|2.5.4.9 displayName employeeNumber postalCode",
    caseIgnore,
  ],
  ["dc|domainComponent|0.9.2342.19200300.100.1.25 uid|userid|0.9.2342.19200300.100.1.1", caseIgnore],
  ["mail|rfc822Mailbox|0.9.2342.19200300.100.1.3", caseIgnore],
  ["labeledURI homeDirectory loginShell memberUid", caseExact],
  ["telephoneNumber|2.5.4.20 mobile|mobileTelephoneNumber homePhone|homeTelephoneNumber pager", telephone],
  ["userPassword|2.5.4.35 jpegPhoto photo audio userCertificate cACertificate userSMIMECertificate userPKCS12", octets],
  ["uidNumber gidNumber shadowLastChange shadowMin shadowMax shadowWarning shadowInactive shadowExpire", integer],
  ["member|2.5.4.31 uniqueMember owner manager secretary seeAlso roleOccupant memberOf aliasedObjectName", dn],
];

const operationalTypes: [string, MatchingRule][] = [
  ["entryUUID structuralObjectClass supportedControl supportedExtension supportedFeatures vendorName", caseIgnore],
  ["entryCSN contextCSN attributeTypes objectClasses", exactText],
  ["createTimestamp modifyTimestamp", time],
  ["entryDN creatorsName modifiersName subschemaSubentry namingContexts", dn],
  ["hasSubordinates", boolean],
  ["supportedLDAPVersion", integer],
];

const syntaxRules: Record<AttributeSyntax, MatchingRule> = { id: exactText, string: caseExact, integer, boolean };

/** What the directory knows about attribute names: the common standard ones, and a contract's own. */
export class AttributeTypes {
  readonly #known = new Map<string, AttributeType>();

  constructor({ attributes }: DirectorySchema) {
    for (const table of [userTypes, operationalTypes]) {
      for (const [words, rule] of table) {
        for (const word of words.split(" ")) this.#define(word.split("|"), rule, table === operationalTypes);
      }
    }
    this.#define(["id"], exactText, false);
    for (const { name, oid, syntax } of [jsonAttribute, ...attributes.values()]) {
      if (oid !== undefined) this.#define([name, oid], syntaxRules[syntax], false);
    }
  }

  get(description: string): AttributeType {
    const known = this.#known.get(description);
    if (known) return known;
    const [base = "", ...options] = description.split(";");
    const baseKey = base.toLowerCase();
    const type = this.#known.get(baseKey) ?? {
      name: base,
      key: baseKey,
      baseKey,
      rule: unknownRule,
      isOperational: false,
    };
    const suffix = options.map((option) => `;${option}`).join("");
    return suffix === "" ? type : { ...type, name: type.name + suffix, key: type.key + suffix.toLowerCase() };
  }

  #define([name = "", ...aliases]: string[], rule: MatchingRule, isOperational: boolean): void {
    const type = { name, key: name.toLowerCase(), baseKey: name.toLowerCase(), rule, isOperational };
    for (const spelling of [name, ...aliases]) this.#known.set(spelling, type).set(spelling.toLowerCase(), type);
  }
}

/** An attribute that no schema describes may hold bytes as well as text. */
const unknownRule: MatchingRule = {
  isText: true,
  normalize: (value) => (typeof value === "string" ? caseIgnore.normalize(value) : `\0${octets.normalize(value)}`),
};

/** Whether asking for `wanted` includes `held`: `cn` includes `cn;lang-en`, but not the other way round. */
export function includesType(wanted: AttributeType, held: AttributeType): boolean {
  return wanted.key === held.key || wanted.key === held.baseKey;
}
