import { BerWriter } from "../../../../common/ber/ber-writer.js";
import type { Located } from "../../../state/directory/entry.js";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import { readSelectors } from "../../../state/ldap/codec/read-request.js";
import { writeEntry } from "../../../state/ldap/codec/responses.js";
import { AttributeSelection } from "./attribute-selection.js";
import { readControl } from "./controls.js";
import type { Operation } from "./operation.js";

/** RFC 4527: if the request has this pre-read or post-read control, a function that answers it with an entry. */
export function entryReader(oid: string, operation: Operation): ((located: Located) => Control) | undefined {
  const selectors = readControl(operation, oid, readSelectors);
  if (!selectors) return undefined;
  const selection = new AttributeSelection(selectors, operation);
  return (located) => {
    const view = selection.view(located);
    return { oid, value: BerWriter.encode((writer) => writeEntry(writer, view.dn, selection.from(view))) };
  };
}
