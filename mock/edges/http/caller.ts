import type { User } from "../../../common/input/user.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { InsufficientScope } from "../../../runtime/wire/http-error.js";

/** A user as one request's credentials show them. A JWT brings its own scopes. */
export interface Caller extends User {
  expiresAt?: number;
}

/** Who has sent each request that was authenticated. */
export const callers = new WeakMap<HttpRequest, Caller>();

/** Whether a caller's scopes are enough for an operation. Without a caller, nothing is enforced. */
export function hasScopesFor({ security }: Operation, caller: Caller | undefined): boolean {
  return security.length === 0 || security.some((schemes) => holdsAll(caller, Object.values(schemes).flat()));
}

export function requireScopes(caller: Caller | undefined, needed: string[]): void {
  if (!holdsAll(caller, needed)) throw new InsufficientScope(needed);
}

function holdsAll(caller: Caller | undefined, needed: string[]): boolean {
  return needed.every((scope) => caller?.scopes?.includes(scope) ?? true);
}
