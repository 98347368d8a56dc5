export interface ObjectClass {
  oid: string;
  name: string;
  kind: "ABSTRACT" | "STRUCTURAL" | "AUXILIARY";
  superclass?: string;
  must: string[];
  may: string[];
}

const words = (text: string): string[] => text.match(/\S+/g) ?? [];
const ofKind =
  (kind: ObjectClass["kind"]) =>
  (oid: string, name: string, must: string, may = "", superclass = "top"): ObjectClass => ({
    oid,
    name,
    kind,
    superclass,
    must: words(must),
    may: words(may),
  });
const structural = ofKind("STRUCTURAL");
const auxiliary = ofKind("AUXILIARY");

const reachable = `telephoneNumber facsimileTelephoneNumber telexNumber teletexTerminalIdentifier x121Address
  internationalISDNNumber destinationIndicator preferredDeliveryMethod street postOfficeBox postalCode postalAddress
  registeredAddress physicalDeliveryOfficeName st l`;
const ofOrganization = `description businessCategory seeAlso searchGuide userPassword ${reachable}`;
const ofGroup = "description businessCategory owner o ou seeAlso";
const ofInternetPerson = `uid givenName initials displayName mail mobile pager homePhone homePostalAddress labeledURI
  preferredLanguage o businessCategory departmentNumber employeeNumber employeeType manager secretary roomNumber
  carLicense jpegPhoto photo audio userCertificate userSMIMECertificate userPKCS12 x500UniqueIdentifier`;
const ofShadow = "shadowLastChange shadowMin shadowMax shadowWarning shadowInactive shadowExpire shadowFlag";

/** Each has its OID, its name, the attributes that it requires and those that it allows. */
export const standardClasses: readonly ObjectClass[] = [
  // RFC 4512 and RFC 3672
  { oid: "2.5.6.0", name: "top", kind: "ABSTRACT", must: ["objectClass"], may: [] },
  structural("2.5.6.1", "alias", "aliasedObjectName"),
  structural("2.5.17.0", "subentry", "cn"),
  auxiliary("2.5.20.1", "subschema", "", "attributeTypes objectClasses matchingRules"),
  auxiliary("1.3.6.1.4.1.1466.101.120.111", "extensibleObject", ""),
  // RFC 4519
  structural("2.5.6.2", "country", "c", "description searchGuide"),
  structural("2.5.6.3", "locality", "", "l st street description seeAlso searchGuide"),
  structural("2.5.6.4", "organization", "o", ofOrganization),
  structural("2.5.6.5", "organizationalUnit", "ou", ofOrganization),
  structural("2.5.6.6", "person", "cn sn", "description seeAlso telephoneNumber userPassword"),
  structural("2.5.6.7", "organizationalPerson", "", `title ou ${reachable}`, "person"),
  structural("2.5.6.8", "organizationalRole", "cn", `roleOccupant description ou seeAlso ${reachable}`),
  structural("2.5.6.9", "groupOfNames", "cn member", ofGroup),
  structural("2.5.6.10", "residentialPerson", "l", `businessCategory ${reachable}`, "person"),
  structural("2.5.6.11", "applicationProcess", "cn", "description l ou seeAlso"),
  structural("2.5.6.14", "device", "cn", "serialNumber owner description l o ou seeAlso"),
  structural("2.5.6.17", "groupOfUniqueNames", "cn uniqueMember", ofGroup),
  auxiliary("1.3.6.1.4.1.1466.344", "dcObject", "dc"),
  auxiliary("1.3.6.1.1.3.1", "uidObject", "uid"),
  // RFC 4523
  auxiliary("2.5.6.21", "pkiUser", "", "userCertificate"),
  // RFC 4524
  structural("0.9.2342.19200300.100.4.5", "account", "uid", "host description l o ou seeAlso"),
  structural("0.9.2342.19200300.100.4.7", "room", "cn", "roomNumber description seeAlso telephoneNumber"),
  structural("0.9.2342.19200300.100.4.13", "domain", "dc", `o associatedName ${ofOrganization}`),
  auxiliary("0.9.2342.19200300.100.4.17", "domainRelatedObject", "associatedDomain"),
  structural("0.9.2342.19200300.100.4.18", "friendlyCountry", "co", "", "country"),
  auxiliary("0.9.2342.19200300.100.4.19", "simpleSecurityObject", "userPassword"),
  // RFC 2798 and RFC 2079
  structural("2.16.840.1.113730.3.2.2", "inetOrgPerson", "", ofInternetPerson, "organizationalPerson"),
  auxiliary("1.3.6.1.4.1.250.3.15", "labeledURIObject", "", "labeledURI"),
  // RFC 2307
  auxiliary(
    "1.3.6.1.1.1.2.0",
    "posixAccount",
    "cn uid uidNumber gidNumber homeDirectory",
    "loginShell gecos description userPassword",
  ),
  auxiliary("1.3.6.1.1.1.2.1", "shadowAccount", "uid", `description userPassword ${ofShadow}`),
  structural("1.3.6.1.1.1.2.2", "posixGroup", "cn gidNumber", "memberUid description userPassword"),
  auxiliary("1.3.6.1.1.1.2.6", "ipHost", "cn ipHostNumber", "description l manager"),
  structural("1.3.6.1.1.1.2.8", "nisNetgroup", "cn", "nisNetgroupTriple memberNisNetgroup description"),
  auxiliary("1.3.6.1.1.1.2.11", "ieee802Device", "", "macAddress"),
];
