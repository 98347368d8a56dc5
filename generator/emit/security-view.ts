import type { Contract, Security } from "../../runtime/contract/contract.js";
import { schemesInUse } from "../../runtime/contract/security.js";

export interface SchemeView {
  name: string;
  /** A union of string literals. */
  kindType: string;
  hasScopes: boolean;
  /** The skeleton's parameters for its credentials. */
  inputs: string;
}

const inputsByKind = { basic: "username, password", token: "token", apiKey: "key", certificate: "request" };

export function schemesView(contract: Contract): SchemeView[] {
  return [...schemesInUse(contract)].map(([name, { kinds, hasScopes }]) => ({
    name,
    kindType: [...kinds].map((kind) => JSON.stringify(kind)).join(" | "),
    hasScopes,
    inputs: inputsByKind[[...kinds][0] ?? "certificate"],
  }));
}

/** Such as `["key", "app"] | ["oauth"]`: the schemes of each requirement. */
export function requirementsType(security: Security | undefined): string {
  const tuples = (security?.requirements ?? []).map((requirement) => JSON.stringify(Object.keys(requirement)));
  return [...new Set(tuples)].join(" | ") || "[]";
}
