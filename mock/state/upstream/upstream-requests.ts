import { isDeepStrictEqual } from "node:util";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import type { Change } from "../directory/change-log.js";
import { dnTextOf, type Located, type Node } from "../directory/entry.js";
import type { Control } from "../ldap/codec/envelope.js";
import { writeFilter } from "../ldap/codec/filter.js";
import { oids } from "../ldap/codec/oids.js";
import { parseDn } from "../ldap/codec/parse-dn.js";
import type { Modification, WriteRequest } from "../ldap/codec/requests.js";
import type { Attribute } from "../ldap/codec/value.js";
import { AttributeSet } from "../ldap/model/attribute-set.js";
import type { LdapModel } from "../ldap/model/ldap-model.js";
import type { Replica } from "./replica.js";
import { storedAttributes } from "./stored-attributes.js";

export interface UpstreamRequest {
  request: WriteRequest;
  controls: Control[];
  change: Change;
}

/** The LDAP writes that make a rehearsed transaction real, in its order, which keeps the tree valid at each step. */
export function requestsFor(changes: readonly Change[], model: LdapModel, replica: Replica): UpstreamRequest[] {
  const touched = new Set<Node>();
  return changes.map((change) => {
    const node = change.before?.entry.node;
    // The write was checked against this state of the entry, so the upstream must refuse it on any other.
    const entryCsn = node && !touched.has(node) ? replica.known.get(node.uuid)?.entryCsn : undefined;
    if (node) touched.add(node);
    return { change, request: requestFor(change, model), controls: entryCsn ? [assertion(entryCsn)] : [] };
  });
}

function assertion(entryCsn: string): Control {
  const value = BerWriter.encode((writer) =>
    writeFilter(writer, { kind: "equal", attribute: "entryCSN", value: entryCsn }),
  );
  return { oid: oids.assertion, isCritical: true, value };
}

function requestFor({ before, after }: Change, model: LdapModel): WriteRequest {
  const dnText = (located: Located | undefined): string => (located ? dnTextOf(located) : "");
  if (!after) return { type: "delete", dn: dnText(before) };
  if (!before) return { type: "add", dn: dnText(after), attributes: storedAttributes(after, model) };
  const [dn, old, wanted] = [dnText(before), storedAttributes(before, model), storedAttributes(after, model)];
  if (dn === dnText(after)) return { type: "modify", dn, modifications: differences(old, wanted) };

  const kept = new AttributeSet(model.types, wanted);
  const deletesOldRdn = parseDn(before.entry.rdn.text)
    .flat()
    .some(([name, value]) => !kept.has(name, value));
  return { type: "modifyDn", dn, newRdn: after.entry.rdn.text, newSuperior: dnText(after.parent), deletesOldRdn };
}

function differences(old: Attribute[], wanted: Attribute[]): Modification[] {
  const removed = old
    .filter(({ name }) => !wanted.some((each) => each.name === name))
    .map(({ name }) => ({ name, values: [] }));
  const changed = wanted.filter((attribute) => !old.some((each) => isDeepStrictEqual(each, attribute)));
  return [...removed, ...changed].map((attribute) => ({ operation: "replace", ...attribute }));
}
