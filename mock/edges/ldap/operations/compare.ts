import { LdapError, resultCodes } from "../../../state/ldap/codec/ldap-error.js";
import type { CompareRequest } from "../../../state/ldap/codec/requests.js";
import type { Result } from "../../../state/ldap/codec/responses.js";
import { normalForm } from "../../../state/ldap/model/attribute-set.js";
import { compileFilter } from "../../../state/ldap/model/compile-filter.js";
import { StoredEntryView, valuesIn } from "../../../state/ldap/model/entry-view.js";
import type { LdapModel } from "../../../state/ldap/model/ldap-model.js";
import { viewAt } from "../../../state/ldap/model/server-entries.js";
import { ItemAddress } from "../../../state/resources/address.js";
import { checkAssertion } from "./assertion.js";
import { type Operation, viewerOf } from "./operation.js";

export function compare({ dn, attribute, value }: CompareRequest, operation: Operation): Result {
  const { service, session } = operation;
  const { model, offersTls } = service;
  const type = model.types.get(attribute);
  normalForm(type, value);
  checkAssertion(dn, operation);
  const view = viewAt(dn, viewerOf(operation, [attribute]), offersTls);
  if (!session.isAdmin && view instanceof StoredEntryView && isSecret(view, attribute, model)) {
    throw new LdapError("insufficientAccessRights", `only the administrator may compare ${type.name}`);
  }
  if (valuesIn(view, type, model).length === 0) throw new LdapError("noSuchAttribute", `the entry has no ${type.name}`);
  const isEqual = compileFilter({ kind: "equal", attribute, value }, model)(view);
  return { code: isEqual ? resultCodes.compareTrue : resultCodes.compareFalse };
}

/** By the schema alone, so that the answer does not tell whether the entry has the attribute. */
function isSecret({ located }: StoredEntryView, attribute: string, model: LdapModel): boolean {
  const address = model.store.tree.addressOf(located);
  if (!(address instanceof ItemAddress)) return model.types.get(attribute).baseKey === "userpassword";
  return address.resource.secretFields.includes(model.codecFor(address.resource).fieldOf(attribute) ?? "");
}
