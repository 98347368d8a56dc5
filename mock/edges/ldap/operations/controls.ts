import { BerError, BerReader } from "../../../../common/ber/ber-reader.js";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import { controlUses } from "../../../state/ldap/codec/oids.js";
import type { RequestType } from "../../../state/ldap/codec/requests.js";
import type { Operation } from "./operation.js";

/** The controls that apply to a request. Any other is ignored, unless it is critical. */
export function controlsFor(type: RequestType, controls: Control[]): Control[] {
  const seen = new Set<string>();
  return controls.filter(({ oid, isCritical }) => {
    if (!controlUses.get(oid)?.includes(type)) {
      if (!isCritical) return false;
      throw new LdapError("unavailableCriticalExtension", `the critical control ${oid} is not supported here`);
    }
    if (seen.has(oid)) throw new LdapError("protocolError", `the control ${oid} is given twice`);
    seen.add(oid);
    return true;
  });
}

/** Reads a control's value, if the request has that control. */
export function readControl<T>({ controls }: Operation, oid: string, read: (value: BerReader) => T): T | undefined {
  const control = controls.find((each) => each.oid === oid);
  try {
    return control && read(new BerReader(control.value ?? Buffer.alloc(0)));
  } catch (error) {
    throw error instanceof BerError
      ? new LdapError("protocolError", `invalid control ${oid}: ${error.message}`)
      : error;
  }
}
