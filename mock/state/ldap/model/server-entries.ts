import { schemaDefinitions } from "../../../../common/contract/directory-schema.js";
import { oids } from "../codec/oids.js";
import { type EntryView, subschemaDn } from "./entry-view.js";
import type { LdapModel } from "./ldap-model.js";

// Clients that resolve a class need the definitions that it builds on, and those of the containers.
const text = "EQUALITY caseIgnoreMatch SUBSTR caseIgnoreSubstringsMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.15";
const standardTypes = [
  "( 2.5.4.0 NAME 'objectClass' EQUALITY objectIdentifierMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.38 )",
  `( 2.5.4.11 NAME 'ou' ${text} )`,
  `( 2.5.4.13 NAME 'description' ${text} )`,
];
const standardClasses = [
  "( 2.5.6.0 NAME 'top' ABSTRACT MUST objectClass )",
  "( 2.5.6.5 NAME 'organizationalUnit' SUP top STRUCTURAL MUST ou MAY description )",
];

/** The root DSE or the subschema entry, if the DN names one. They describe the server, and are not in the tree. */
export function serverEntry(dn: string, model: LdapModel, offersTls: boolean): EntryView | undefined {
  const normal = model.normalDn(dn);
  if (normal === "") {
    return viewOf(
      "",
      { objectClass: ["top"] },
      {
        namingContexts: [model.store.directory.suffix.dn],
        subschemaSubentry: [subschemaDn],
        supportedLDAPVersion: ["3"],
        supportedControl: [oids.syncRequest, oids.pagedResults, oids.manageDsaIt],
        supportedExtension: [oids.whoAmI, oids.cancel, ...(offersTls ? [oids.startTls] : [])],
        supportedFeatures: [oids.allOperationalAttributes, oids.absoluteFilters, oids.modifyIncrement],
        vendorName: ["livespec"],
      },
    );
  }
  if (normal !== model.normalDn(subschemaDn)) return undefined;
  const user = { objectClass: ["top", "subentry", "subschema", "extensibleObject"], cn: ["Subschema"] };
  const { attributeTypes, objectClasses } = schemaDefinitions(model.store.tree.directorySchema);
  return viewOf(subschemaDn, user, {
    attributeTypes: [...standardTypes, ...attributeTypes],
    objectClasses: [...standardClasses, ...objectClasses],
  });
}

function viewOf(dn: string, user: Record<string, string[]>, operational: Record<string, string[]>): EntryView {
  const listed = (attributes: Record<string, string[]>): EntryView["userAttributes"] =>
    Object.entries(attributes).flatMap(([name, values]) => (values.length > 0 ? [{ name, values }] : []));
  return { dn, userAttributes: listed(user), operationalAttributes: listed(operational), derivedAttributes: [] };
}
