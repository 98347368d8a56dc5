import { createHash } from "node:crypto";
import type { Collection, Contract } from "../../runtime/contract/contract.js";
import { fieldsOf, type NamedSchemas, type SchemaObject, typesOf } from "../../runtime/contract/schema.js";
import { isStandardAttribute } from "./standard-attributes.js";
import { pascalCase } from "./words.js";

/** `id` is text that is compared byte for byte: as a string, "x y" and "x  y" would name one entry. */
export type AttributeSyntax = "id" | "string" | "integer" | "boolean";

export interface AttributeType {
  name: string;
  /** Absent for a standard attribute, which every server already defines. */
  oid?: string;
  syntax: AttributeSyntax;
  singleValued: boolean;
}

export interface ObjectClass {
  name: string;
  oid: string;
  may: string[];
}

/** How a contract's records look in LDAP. */
export interface DirectorySchema {
  /** By field name. */
  attributes: Map<string, AttributeType>;
  /** By the collection's last path segment, so that a record keeps its class when it moves to another parent. */
  classes: Map<string, ObjectClass>;
}

/** The directory keeps these itself, for every entry. */
export const timestampFields = ["createTimestamp", "modifyTimestamp"];

const arc = "2.25.208714931126402571349905187364420917553";

/** Holds, as one JSON object, the fields whose values the other attributes cannot carry exactly. */
export const jsonAttribute: AttributeType = {
  name: "livespecJson",
  oid: `${arc}.0.1`,
  syntax: "string",
  singleValued: true,
};

export function directorySchemaOf({ collections, schemas }: Contract): DirectorySchema {
  const uses = new Map<string, SchemaObject[]>();
  const settled = new Set<string>();
  const fieldsBySegment = new Map<string, Set<string>>();
  for (const collection of collections) {
    const fields = fieldsBySegment.get(collection.segment) ?? new Set();
    for (const [field, schema] of storedFields(collection, schemas)) {
      // Added collections come last. They leave the type of an attribute that others use as a directory may have it.
      if (!collection.isAdded) settled.add(field);
      if (!uses.has(field)) uses.set(field, []);
      if (!(collection.isAdded && settled.has(field))) uses.get(field)?.push(schema);
      fieldsBySegment.set(collection.segment, fields.add(field));
    }
  }
  const namingFields = new Set(["id", ...collections.flatMap(({ id }) => id.parts)]);
  const attributeNames = new Set([jsonAttribute.name.toLowerCase()]);
  const attributes = new Map(
    [...uses].map(([field, fieldSchemas]): [string, AttributeType] => {
      const attribute = attributeFor(field, fieldSchemas, schemas, attributeNames);
      return [
        field,
        namingFields.has(field) && attribute.syntax === "string" ? { ...attribute, syntax: "id" } : attribute,
      ];
    }),
  );

  const classNames = new Set<string>();
  const classes = new Map<string, ObjectClass>();
  for (const [segment, fields] of fieldsBySegment) {
    const may = [...fields].filter((field) => field !== "id").map((field) => attributes.get(field)?.name ?? field);
    const name = claim(`livespec${asciiName(segment)}`, segment, classNames);
    classes.set(segment, { name, oid: `${arc}.2.${digest(segment)}`, may: ["id", ...may, jsonAttribute.name] });
  }
  return { attributes, classes };
}

/** For an attribute or a class that only free-form entries have. */
export function freeFormOid(kind: "attribute" | "class", name: string): string {
  return `${arc}.${kind === "attribute" ? 3 : 4}.${digest(name)}`;
}

function storedFields({ record, id }: Collection, schemas: NamedSchemas): Map<string, SchemaObject> {
  const declared = [...fieldsOf(record, schemas)].filter(
    ([field]) => field !== "id" && !timestampFields.includes(field),
  );
  return new Map([["id", { type: "string" }], [id.field, { type: "string" }], ...declared]);
}

function attributeFor(field: string, uses: SchemaObject[], schemas: NamedSchemas, taken: Set<string>): AttributeType {
  const isList = (use: SchemaObject): boolean => typesOf(use, schemas).includes("array");
  const valueTypes = uses.map((use) =>
    typesOf(isList(use) ? use.items : use, schemas).filter((type) => type !== "null"),
  );
  const common = [...new Set(valueTypes.map(String))].join();
  if (field === "description" && common === "string") return { name: field, syntax: "string", singleValued: false };

  const isUsable = /^[A-Za-z][A-Za-z0-9-]*$/.test(field) && !isStandardAttribute(field);
  return {
    name: claim(isUsable ? field : `livespec${asciiName(field)}`, field, taken),
    // From the name alone, so that it stays the same when the contract gains fields.
    oid: `${arc}.1.${digest(field)}`,
    syntax: common === "integer" || common === "boolean" ? common : "string",
    // ModifyDN may keep the old id beside the new one.
    singleValued: field !== "id" && !uses.some(isList),
  };
}

function asciiName(text: string): string {
  return pascalCase(text).replace(/[^A-Za-z0-9]/g, "");
}

/** LDAP names ignore case. */
function claim(wanted: string, source: string, taken: Set<string>): string {
  const name = taken.has(wanted.toLowerCase()) ? `${wanted}-${digest(source)}` : wanted;
  taken.add(name.toLowerCase());
  return name;
}

function digest(text: string): number {
  return createHash("sha256").update(text).digest().readUIntBE(0, 6);
}

const syntaxes: Record<AttributeSyntax, string> = {
  id: "EQUALITY octetStringMatch ORDERING octetStringOrderingMatch SUBSTR octetStringSubstringsMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.40",
  string:
    "EQUALITY caseExactMatch ORDERING caseExactOrderingMatch SUBSTR caseExactSubstringsMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.15",
  integer: "EQUALITY integerMatch ORDERING integerOrderingMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.27",
  boolean: "EQUALITY booleanMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.7",
};

/** The definitions in the form of RFC 4512. */
export function schemaDefinitions({ attributes, classes }: DirectorySchema): {
  attributeTypes: string[];
  objectClasses: string[];
} {
  return {
    attributeTypes: [jsonAttribute, ...attributes.values()].flatMap(({ oid, name, syntax, singleValued }) =>
      oid === undefined ? [] : `( ${oid} NAME '${name}' ${syntaxes[syntax]}${singleValued ? " SINGLE-VALUE" : ""} )`,
    ),
    objectClasses: [...classes.values()].map(
      ({ oid, name, may }) => `( ${oid} NAME '${name}' SUP top STRUCTURAL MAY ( ${may.join(" $ ")} ) )`,
    ),
  };
}
