import { readFilter } from "../../../state/ldap/codec/filter.js";
import { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import { oids } from "../../../state/ldap/codec/oids.js";
import { attributesIn, compileFilter } from "../../../state/ldap/model/compile-filter.js";
import { viewAt } from "../../../state/ldap/model/server-entries.js";
import { readControl } from "./controls.js";
import { type Operation, viewerOf } from "./operation.js";

/** RFC 4528: it throws unless the entry matches the control's filter, if the request has one. */
export function checkAssertion(dn: string, operation: Operation): void {
  const filter = readControl(operation, oids.assertion, readFilter);
  if (!filter) return;
  const { model, offersTls } = operation.service;
  const view = viewAt(dn, viewerOf(operation, attributesIn(filter)), offersTls);
  if (compileFilter(filter, model)(view) !== true)
    throw new LdapError("assertionFailed", `${view.dn} does not match the assertion`);
}
