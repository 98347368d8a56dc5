import { controlUses, oids } from "../codec/oids.js";
import type { Attribute } from "../codec/value.js";
import { type EntryView, StoredEntryView, subschemaDn, type Viewer } from "./entry-view.js";
import type { LdapModel } from "./ldap-model.js";
import { subschemaOf } from "./subschema.js";

/** Any entry, in the tree or not. It throws when there is none. */
export function viewAt(dn: string, viewer: Viewer, offersTls: boolean): EntryView {
  return serverEntry(dn, viewer.model, offersTls) ?? new StoredEntryView(viewer.model.get(dn), viewer);
}

export function isServerDn(dn: string, model: LdapModel): boolean {
  return ["", model.normalDn(subschemaDn)].includes(model.normalDn(dn));
}

/** The root DSE or the subschema entry, if the DN names one. They describe the server, and are not in the tree. */
export function serverEntry(dn: string, model: LdapModel, offersTls: boolean): EntryView | undefined {
  if (!isServerDn(dn, model)) return undefined;
  if (model.normalDn(dn) === "") {
    return viewOf(
      "",
      { objectClass: ["top"] },
      {
        namingContexts: [model.store.directory.suffix.dn],
        subschemaSubentry: [subschemaDn],
        supportedLDAPVersion: ["3"],
        supportedControl: [...controlUses.keys()],
        supportedExtension: [oids.whoAmI, oids.cancel, oids.modifyPassword, ...(offersTls ? [oids.startTls] : [])],
        supportedFeatures: [
          oids.allOperationalAttributes,
          oids.absoluteFilters,
          oids.modifyIncrement,
          oids.attributesByClass,
          oids.languageTags,
          oids.languageRanges,
        ],
        vendorName: ["livespec"],
      },
    );
  }
  const user = { objectClass: ["top", "subentry", "subschema", "extensibleObject"], cn: ["Subschema"] };
  return viewOf(subschemaDn, user, subschemaOf(model));
}

function viewOf(dn: string, user: Record<string, string[]>, operational: Record<string, string[]>): EntryView {
  const listed = (attributes: Record<string, string[]>): Attribute[] =>
    Object.entries(attributes).flatMap(([name, values]) => (values.length > 0 ? [{ name, values }] : []));
  return { dn, userAttributes: listed(user), operationalAttributes: listed(operational), derivedAttributes: [] };
}
