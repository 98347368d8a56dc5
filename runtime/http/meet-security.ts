import { setOwn } from "../base/json.js";
import type { Security, SecurityScheme } from "../contract/contract.js";
import { schemeNamed } from "../contract/security.js";
import { HttpError } from "../wire/http-error.js";

/** A 401 for credentials that were not even offered. */
export class MissingCredentials extends HttpError {
  constructor(message: string, challenge: string) {
    super(401, message, { "www-authenticate": challenge });
  }
}

/** Gives the caller that a request shows for one scheme, or refuses with 401 or 403. */
export type SchemeCheck = (scheme: SecurityScheme, scopes: string[], name: string) => Promise<unknown>;

/** The callers of the first requirement that a request meets in full, by scheme. */
export async function meetSecurity(security: Security, check: SchemeCheck): Promise<Record<string, unknown>> {
  let nearest: { error: HttpError; weight: number } | undefined;
  for (const requirement of security.requirements) {
    const callers: Record<string, unknown> = {};
    try {
      for (const [name, scopes] of Object.entries(requirement))
        setOwn(callers, name, await check(schemeNamed(name, security), scopes, name));
      return callers;
    } catch (error) {
      if (!(error instanceof HttpError) || (error.status !== 401 && error.status !== 403)) throw error;
      const offered = Object.keys(callers).length + (error instanceof MissingCredentials ? 0 : 1);
      const weight = error.status === 403 ? Infinity : offered;
      // The requirement that the caller came nearest to meeting is the one that they meant.
      if (!nearest || weight > nearest.weight) nearest = { error, weight };
    }
  }
  if (nearest) throw nearest.error;
  return {};
}
