const rfc4517 = (number: number): string => `1.3.6.1.4.1.1466.115.121.1.${number}`;

/** The forms that a value can have. */
export const syntaxes = {
  attributeType: { oid: rfc4517(3), title: "Attribute Type Description" },
  binary: { oid: rfc4517(5), title: "Binary" },
  bits: { oid: rfc4517(6), title: "Bit String" },
  boolean: { oid: rfc4517(7), title: "Boolean" },
  certificate: { oid: rfc4517(8), title: "Certificate" },
  country: { oid: rfc4517(11), title: "Country String" },
  dn: { oid: rfc4517(12), title: "DN" },
  delivery: { oid: rfc4517(14), title: "Delivery Method" },
  text: { oid: rfc4517(15), title: "Directory String" },
  faxNumber: { oid: rfc4517(22), title: "Facsimile Telephone Number" },
  faxImage: { oid: rfc4517(23), title: "Fax" },
  time: { oid: rfc4517(24), title: "Generalized Time" },
  guide: { oid: rfc4517(25), title: "Guide" },
  ascii: { oid: rfc4517(26), title: "IA5 String" },
  integer: { oid: rfc4517(27), title: "INTEGER" },
  jpeg: { oid: rfc4517(28), title: "JPEG" },
  matchingRule: { oid: rfc4517(30), title: "Matching Rule Description" },
  uniqueName: { oid: rfc4517(34), title: "Name And Optional UID" },
  digits: { oid: rfc4517(36), title: "Numeric String" },
  objectClass: { oid: rfc4517(37), title: "Object Class Description" },
  oid: { oid: rfc4517(38), title: "OID" },
  octets: { oid: rfc4517(40), title: "Octet String" },
  address: { oid: rfc4517(41), title: "Postal Address" },
  printable: { oid: rfc4517(44), title: "Printable String" },
  telephone: { oid: rfc4517(50), title: "Telephone Number" },
  teletex: { oid: rfc4517(51), title: "Teletex Terminal Identifier" },
  telex: { oid: rfc4517(52), title: "Telex Number" },
  syntax: { oid: rfc4517(54), title: "LDAP Syntax Description" },
  substrings: { oid: rfc4517(58), title: "Substring Assertion" },
  uuid: { oid: "1.3.6.1.1.16.1", title: "UUID" },
};

export type Syntax = keyof typeof syntaxes;
