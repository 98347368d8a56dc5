import { type Dn, isWithin } from "../directory/dn.js";
import type { Located } from "../directory/entry.js";
import type { Scope } from "../directory/snapshot.js";

/** Which entries a consumer wants to hold. */
export interface SyncQuery {
  base: Dn;
  scope: Scope;
  matches(located: Located): boolean;
  /** The feed ends when this entry, the base or one above it, is deleted, renamed or moved. */
  anchor?: Dn;
  /** Whether a rename is a delete and an add, and not one modify. */
  splitsRenames: boolean;
}

export function isInScope(dn: Dn, { base, scope }: Pick<SyncQuery, "base" | "scope">): boolean {
  return isWithin(dn, base) && (scope === "sub" || dn.length === base.length + (scope === "one" ? 1 : 0));
}
