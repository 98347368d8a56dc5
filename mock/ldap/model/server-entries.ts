import { schemaDefinitions } from "../../../runtime/contract/directory-schema.js";
import { suffix } from "../../directory/dn.js";
import { oids } from "../codec/oids.js";
import { type EntryView, subschemaDn } from "./entry-view.js";
import type { LdapModel } from "./ldap-model.js";

/** The root DSE or the subschema entry, if the DN names one. They describe the server, and are not in the tree. */
export function serverEntry(dn: string, model: LdapModel, offersTls: boolean): EntryView | undefined {
  const normal = model.normalDn(dn);
  if (normal === "") {
    return viewOf(
      "",
      { objectClass: ["top"] },
      {
        namingContexts: [suffix],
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
  return viewOf(subschemaDn, user, schemaDefinitions(model.store.tree.directorySchema));
}

function viewOf(dn: string, user: Record<string, string[]>, operational: Record<string, string[]>): EntryView {
  const listed = (attributes: Record<string, string[]>): EntryView["userAttributes"] =>
    Object.entries(attributes).flatMap(([name, values]) => (values.length > 0 ? [{ name, values }] : []));
  return { dn, userAttributes: listed(user), operationalAttributes: listed(operational), derivedAttributes: [] };
}
