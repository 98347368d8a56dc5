import type { RuleName } from "./standard-rules.js";
import type { Syntax } from "./syntaxes.js";

interface Traits {
  supertype?: string;
  /** Where it is not the rule's own. */
  syntax?: Syntax;
  isSingle?: boolean;
  /** Only an operational attribute has one. */
  usage?: "directoryOperation" | "dSAOperation";
}

export interface StandardType extends Traits {
  oid: string;
  name: string;
  aliases: string[];
  rule: RuleName;
}

function type(oid: string, names: string, rule: RuleName, traits: Traits = {}): StandardType {
  const [name = "", ...aliases] = names.split(" ");
  return { oid, name, aliases, rule, ...traits };
}

const below = (arc: string) => (number: number) => `${arc}.${number}`;
const x500 = below("2.5.4");
const cosine = below("0.9.2342.19200300.100.1");
const netscape = below("2.16.840.1.113730.3.1");
const nis = below("1.3.6.1.1.1.1");
const rootDse = below("1.3.6.1.4.1.1466.101.120");

/** Where an RFC gives an attribute no equality rule, it has the nearest one here, so that its values can be found. */
export const standardTypes: readonly StandardType[] = [
  // RFC 4512 and RFC 4519
  type(x500(0), "objectClass", "objectIdentifier"),
  type(x500(1), "aliasedObjectName", "distinguishedName", { isSingle: true }),
  type(x500(41), "name", "caseIgnore"),
  type(x500(3), "cn commonName", "caseIgnore", { supertype: "name" }),
  type(x500(4), "sn surname", "caseIgnore", { supertype: "name" }),
  type(x500(5), "serialNumber", "caseIgnore", { syntax: "printable" }),
  type(x500(6), "c countryName", "caseIgnore", { supertype: "name", syntax: "country", isSingle: true }),
  type(x500(7), "l localityName", "caseIgnore", { supertype: "name" }),
  type(x500(8), "st stateOrProvinceName", "caseIgnore", { supertype: "name" }),
  type(x500(9), "street streetAddress", "caseIgnore"),
  type(x500(10), "o organizationName", "caseIgnore", { supertype: "name" }),
  type(x500(11), "ou organizationalUnitName", "caseIgnore", { supertype: "name" }),
  type(x500(12), "title", "caseIgnore", { supertype: "name" }),
  type(x500(13), "description", "caseIgnore"),
  type(x500(14), "searchGuide", "caseIgnore", { syntax: "guide" }),
  type(x500(15), "businessCategory", "caseIgnore"),
  type(x500(16), "postalAddress", "caseIgnoreList"),
  type(x500(17), "postalCode", "caseIgnore"),
  type(x500(18), "postOfficeBox", "caseIgnore"),
  type(x500(19), "physicalDeliveryOfficeName", "caseIgnore"),
  type(x500(20), "telephoneNumber", "telephoneNumber"),
  type(x500(21), "telexNumber", "caseIgnore", { syntax: "telex" }),
  type(x500(22), "teletexTerminalIdentifier", "caseIgnore", { syntax: "teletex" }),
  type(x500(23), "facsimileTelephoneNumber fax", "telephoneNumber", { syntax: "faxNumber" }),
  type(x500(24), "x121Address", "numericString"),
  type(x500(25), "internationalISDNNumber", "numericString"),
  type(x500(26), "registeredAddress", "caseIgnoreList", { supertype: "postalAddress" }),
  type(x500(27), "destinationIndicator", "caseIgnore", { syntax: "printable" }),
  type(x500(28), "preferredDeliveryMethod", "caseIgnore", { syntax: "delivery", isSingle: true }),
  type(x500(49), "distinguishedName", "distinguishedName"),
  type(x500(31), "member", "distinguishedName", { supertype: "distinguishedName" }),
  type(x500(32), "owner", "distinguishedName", { supertype: "distinguishedName" }),
  type(x500(33), "roleOccupant", "distinguishedName", { supertype: "distinguishedName" }),
  type(x500(34), "seeAlso", "distinguishedName", { supertype: "distinguishedName" }),
  type(x500(35), "userPassword", "octetString"),
  type(x500(42), "givenName gn", "caseIgnore", { supertype: "name" }),
  type(x500(43), "initials", "caseIgnore", { supertype: "name" }),
  type(x500(44), "generationQualifier", "caseIgnore", { supertype: "name" }),
  type(x500(45), "x500UniqueIdentifier", "bitString"),
  type(x500(46), "dnQualifier", "caseIgnore", { syntax: "printable" }),
  type(x500(50), "uniqueMember", "uniqueMember"),
  type(x500(51), "houseIdentifier", "caseIgnore"),
  type(cosine(1), "uid userid", "caseIgnore"),
  type(cosine(25), "dc domainComponent", "caseIgnoreIA5", { isSingle: true }),
  // RFC 4523
  type(x500(36), "userCertificate", "octetString", { syntax: "certificate" }),
  type(x500(37), "cACertificate", "octetString", { syntax: "certificate" }),
  // RFC 4524 and RFC 1274
  type(cosine(3), "mail rfc822Mailbox", "caseIgnoreIA5"),
  type(cosine(4), "info", "caseIgnore"),
  type(cosine(6), "roomNumber", "caseIgnore"),
  type(cosine(7), "photo", "octetString", { syntax: "faxImage" }),
  type(cosine(8), "userClass", "caseIgnore"),
  type(cosine(9), "host", "caseIgnore"),
  type(cosine(10), "manager", "distinguishedName"),
  type(cosine(20), "homePhone homeTelephoneNumber", "telephoneNumber"),
  type(cosine(21), "secretary", "distinguishedName"),
  type(cosine(37), "associatedDomain", "caseIgnoreIA5"),
  type(cosine(38), "associatedName", "distinguishedName"),
  type(cosine(39), "homePostalAddress", "caseIgnoreList"),
  type(cosine(40), "personalTitle", "caseIgnore"),
  type(cosine(41), "mobile mobileTelephoneNumber", "telephoneNumber"),
  type(cosine(42), "pager pagerTelephoneNumber", "telephoneNumber"),
  type(cosine(43), "co friendlyCountryName", "caseIgnore"),
  type(cosine(44), "uniqueIdentifier", "caseIgnore"),
  type(cosine(45), "organizationalStatus", "caseIgnore"),
  type(cosine(48), "buildingName", "caseIgnore"),
  type(cosine(55), "audio", "octetString"),
  // RFC 2798 and RFC 2079
  type(cosine(60), "jpegPhoto", "octetString", { syntax: "jpeg" }),
  type(netscape(1), "carLicense", "caseIgnore"),
  type(netscape(2), "departmentNumber", "caseIgnore"),
  type(netscape(3), "employeeNumber", "caseIgnore", { isSingle: true }),
  type(netscape(4), "employeeType", "caseIgnore"),
  type(netscape(39), "preferredLanguage", "caseIgnore", { isSingle: true }),
  type(netscape(40), "userSMIMECertificate", "octetString", { syntax: "binary" }),
  type(netscape(216), "userPKCS12", "octetString", { syntax: "binary" }),
  type(netscape(241), "displayName", "caseIgnore", { isSingle: true }),
  type("1.3.6.1.4.1.250.1.57", "labeledURI", "caseExact"),
  // RFC 2307
  type(nis(0), "uidNumber", "integer", { isSingle: true }),
  type(nis(1), "gidNumber", "integer", { isSingle: true }),
  type(nis(2), "gecos", "caseIgnoreIA5", { isSingle: true }),
  type(nis(3), "homeDirectory", "caseExactIA5", { isSingle: true }),
  type(nis(4), "loginShell", "caseExactIA5", { isSingle: true }),
  type(nis(5), "shadowLastChange", "integer", { isSingle: true }),
  type(nis(6), "shadowMin", "integer", { isSingle: true }),
  type(nis(7), "shadowMax", "integer", { isSingle: true }),
  type(nis(8), "shadowWarning", "integer", { isSingle: true }),
  type(nis(9), "shadowInactive", "integer", { isSingle: true }),
  type(nis(10), "shadowExpire", "integer", { isSingle: true }),
  type(nis(11), "shadowFlag", "integer", { isSingle: true }),
  type(nis(12), "memberUid", "caseExactIA5"),
  type(nis(13), "memberNisNetgroup", "caseExactIA5"),
  type(nis(14), "nisNetgroupTriple", "caseIgnoreIA5"),
  type(nis(19), "ipHostNumber", "caseIgnoreIA5"),
  type(nis(22), "macAddress", "caseIgnoreIA5"),
  // Other servers work this out. Here it holds what was written.
  type("1.2.840.113556.1.2.102", "memberOf", "distinguishedName"),
  // Operational: RFC 4512, RFC 4530, RFC 5020, X.501 and OpenLDAP's replication
  type("2.5.18.1", "createTimestamp", "generalizedTime", { isSingle: true, usage: "directoryOperation" }),
  type("2.5.18.2", "modifyTimestamp", "generalizedTime", { isSingle: true, usage: "directoryOperation" }),
  type("2.5.18.3", "creatorsName", "distinguishedName", { isSingle: true, usage: "directoryOperation" }),
  type("2.5.18.4", "modifiersName", "distinguishedName", { isSingle: true, usage: "directoryOperation" }),
  type("2.5.18.9", "hasSubordinates", "boolean", { isSingle: true, usage: "directoryOperation" }),
  type("2.5.18.10", "subschemaSubentry", "distinguishedName", { isSingle: true, usage: "directoryOperation" }),
  type("2.5.21.4", "matchingRules", "objectIdentifierFirstComponent", {
    syntax: "matchingRule",
    usage: "directoryOperation",
  }),
  type("2.5.21.5", "attributeTypes", "objectIdentifierFirstComponent", {
    syntax: "attributeType",
    usage: "directoryOperation",
  }),
  type("2.5.21.6", "objectClasses", "objectIdentifierFirstComponent", {
    syntax: "objectClass",
    usage: "directoryOperation",
  }),
  type("2.5.21.9", "structuralObjectClass", "objectIdentifier", { isSingle: true, usage: "directoryOperation" }),
  type("1.3.6.1.1.16.4", "entryUUID", "uuid", { isSingle: true, usage: "directoryOperation" }),
  type("1.3.6.1.1.20", "entryDN", "distinguishedName", { isSingle: true, usage: "directoryOperation" }),
  type("1.3.6.1.4.1.4203.666.1.7", "entryCSN", "caseExact", { isSingle: true, usage: "directoryOperation" }),
  type("1.3.6.1.4.1.4203.666.1.25", "contextCSN", "caseExact", { usage: "dSAOperation" }),
  type(rootDse(16), "ldapSyntaxes", "objectIdentifierFirstComponent", {
    syntax: "syntax",
    usage: "directoryOperation",
  }),
  type(rootDse(5), "namingContexts", "distinguishedName", { usage: "dSAOperation" }),
  type(rootDse(6), "altServer", "caseExactIA5", { usage: "dSAOperation" }),
  type(rootDse(7), "supportedExtension", "objectIdentifier", { usage: "dSAOperation" }),
  type(rootDse(13), "supportedControl", "objectIdentifier", { usage: "dSAOperation" }),
  type(rootDse(14), "supportedSASLMechanisms", "caseIgnore", { usage: "dSAOperation" }),
  type(rootDse(15), "supportedLDAPVersion", "integer", { usage: "dSAOperation" }),
  type("1.3.6.1.4.1.4203.1.3.5", "supportedFeatures", "objectIdentifier", { usage: "dSAOperation" }),
  type("1.3.6.1.1.4", "vendorName", "caseIgnore", { isSingle: true, usage: "dSAOperation" }),
];
