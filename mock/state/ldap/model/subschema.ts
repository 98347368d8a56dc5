import { freeFormOid, schemaDefinitions } from "../../../../common/contract/directory-schema.js";
import type { LdapModel } from "./ldap-model.js";
import { type ObjectClass, standardClasses } from "./schema/standard-classes.js";
import { type StandardRule, standardRules } from "./schema/standard-rules.js";
import { type StandardType, standardTypes } from "./schema/standard-types.js";
import { type Syntax, syntaxes } from "./schema/syntaxes.js";

/** The attributes of `cn=Subschema`, in the forms of RFC 4512. */
export function subschemaOf(model: LdapModel): Record<string, string[]> {
  const own = schemaDefinitions(model.store.tree.directorySchema);
  const { attributes, classes } = model.unlistedNames.catchUp();
  // A contract's field may have taken a name from the table.
  const standard = standardTypes.flatMap((type) => {
    const isKept = (name: string): boolean => model.types.get(name).oid === type.oid;
    return isKept(type.name) ? { ...type, aliases: type.aliases.filter(isKept) } : [];
  });
  const unlistedTypes = [...attributes].map(([key, name]): StandardType => ({
    oid: freeFormOid("attribute", key),
    name,
    aliases: [],
    rule: "caseIgnore",
  }));
  const unlistedClasses = [...classes].map(([key, { name, isStructural, may }]): ObjectClass => ({
    oid: freeFormOid("class", key),
    name,
    kind: isStructural ? "STRUCTURAL" : "AUXILIARY",
    superclass: "top",
    must: [],
    may: [...may],
  }));
  return {
    ldapSyntaxes: Object.values(syntaxes).map(({ oid, title }) => definition(oid, `DESC '${title}'`)),
    matchingRules: Object.entries(standardRules).flatMap(([name, rule]) => describeRules(name, rule)),
    attributeTypes: [...[...standard, ...unlistedTypes].map(describeType), ...own.attributeTypes],
    objectClasses: [...[...standardClasses, ...unlistedClasses].map(describeClass), ...own.objectClasses],
  };
}

function definition(...parts: (string | false | undefined)[]): string {
  return `( ${parts.filter(Boolean).join(" ")} )`;
}

function describeRules(name: string, { oid, syntax, ordering, substrings }: StandardRule): string[] {
  const describe = (id: string | undefined, kind: string, asserted: Syntax): string[] =>
    id ? [definition(id, `NAME '${name}${kind}Match'`, `SYNTAX ${syntaxes[asserted].oid}`)] : [];
  return [
    ...describe(oid, "", syntax),
    ...describe(ordering, "Ordering", syntax),
    ...describe(substrings, "Substrings", "substrings"),
  ];
}

function describeType({ oid, name, aliases, rule, supertype, syntax, isSingle, usage }: StandardType): string {
  const { ordering, substrings, syntax: usual }: StandardRule = standardRules[rule];
  return definition(
    oid,
    aliases.length > 0 ? `NAME ( '${[name, ...aliases].join("' '")}' )` : `NAME '${name}'`,
    supertype && `SUP ${supertype}`,
    `EQUALITY ${rule}Match`,
    ordering && `ORDERING ${rule}OrderingMatch`,
    // Bytes have no substrings here, only a record's id does.
    substrings && rule !== "octetString" && `SUBSTR ${rule}SubstringsMatch`,
    `SYNTAX ${syntaxes[syntax ?? usual].oid}`,
    isSingle && "SINGLE-VALUE",
    usage && `NO-USER-MODIFICATION USAGE ${usage}`,
  );
}

function describeClass({ oid, name, superclass, kind, must, may }: ObjectClass): string {
  return definition(
    oid,
    `NAME '${name}'`,
    superclass && `SUP ${superclass}`,
    kind,
    must.length > 0 && `MUST ( ${must.join(" $ ")} )`,
    may.length > 0 && `MAY ( ${may.join(" $ ")} )`,
  );
}
