import { isFreeForm, type Located } from "../directory/entry.js";
import { parseDn } from "../ldap/codec/parse-dn.js";
import type { Attribute } from "../ldap/codec/value.js";
import type { LdapModel } from "../ldap/model/ldap-model.js";

/** An entry as the upstream holds it. A compound id is stored only as its parts, so that a rename is one operation. */
export function storedAttributes(located: Located, model: LdapModel): Attribute[] {
  const { attributes, rdn } = located.entry;
  const isCompound = !isFreeForm(attributes) && parseDn(rdn.text).flat().length > 1;
  return model.attributesOf(located, true).filter(({ name }) => !(isCompound && name === "id"));
}
