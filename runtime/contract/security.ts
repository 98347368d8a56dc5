import { getOwn } from "../base/json.js";
import type { Channel, Contract, Operation, Security, SecurityScheme } from "./contract.js";

export type CredentialKind = "basic" | "token" | "apiKey" | "certificate";

/** What guards an operation, or its stream. A channel's own security counts where the operation has none. */
export function securityOf({ securitySchemes }: Contract, { security }: Operation, channel?: Channel): Security {
  return (security.length === 0 && channel?.security) || { requirements: security, schemes: securitySchemes };
}

/** A scheme that is used but not declared is taken for OAuth. */
export function schemeNamed(name: string, { schemes }: Security): SecurityScheme {
  return getOwn(schemes, name) ?? { type: "oauth2" };
}

export function credentialKindOf({ type, scheme }: SecurityScheme): CredentialKind {
  if (type === "apiKey") return "apiKey";
  if (type === "mutualTLS") return "certificate";
  return type === "http" && scheme?.toLowerCase() === "basic" ? "basic" : "token";
}

export interface SchemeUse {
  /** Several, if OpenAPI and AsyncAPI mean different things by one name. */
  kinds: Set<CredentialKind>;
  hasScopes: boolean;
}

/** The schemes that a server must be able to check, by name. */
export function schemesInUse(contract: Contract): Map<string, SchemeUse> {
  const uses = new Map<string, SchemeUse>();
  const all = [
    ...contract.operations.map((operation) => securityOf(contract, operation)),
    ...contract.channels.flatMap(({ security }) => security ?? []),
  ];
  for (const security of all)
    for (const [name, scopes] of security.requirements.flatMap((requirement) => Object.entries(requirement))) {
      const use = uses.get(name) ?? { kinds: new Set(), hasScopes: false };
      use.kinds.add(credentialKindOf(schemeNamed(name, security)));
      use.hasScopes ||= scopes.length > 0;
      uses.set(name, use);
    }
  return uses;
}
