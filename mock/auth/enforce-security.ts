import type { FastifyRequest } from "fastify";
import { getOwn } from "../../runtime/base/json.js";
import type { Contract, Operation, SecurityScheme } from "../../runtime/contract/contract.js";
import { HttpError, InsufficientScope } from "../../runtime/http/http-error.js";
import { parseCookies } from "../../runtime/http/request-reader.js";
import { challenges, type Credentials, credentialsIn, queryValue, unauthenticated } from "../edges/http/credentials.js";
import type { Accounts, Caller } from "./accounts.js";

/** Lets a request pass that meets any one of its operation's security requirements. */
export async function enforceSecurity(
  { security }: Operation,
  request: FastifyRequest,
  accounts: Accounts,
  { securitySchemes }: Contract,
): Promise<void> {
  const refusals: { error: HttpError; weight: number }[] = [];
  for (const requirement of security) {
    let weight = 0;
    try {
      for (const [name, scopes] of Object.entries(requirement)) {
        const scheme = getOwn(securitySchemes, name) ?? { type: "oauth2" };
        // A certificate is the business of whatever ends TLS.
        if (scheme.type === "mutualTLS") continue;
        const credentials = credentialsFor(scheme, request);
        weight++;
        requireScopes(await accounts.identify(credentials, request), scopes);
      }
      return;
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      refusals.push({ error, weight: error.status === 403 ? Infinity : weight });
    }
  }
  // The requirement that the caller came nearest to meeting is the one that they meant.
  const [nearest] = refusals.sort((a, b) => (a.weight > b.weight ? -1 : 1));
  if (nearest) throw nearest.error;
}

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

function credentialsFor(scheme: SecurityScheme, request: FastifyRequest): Credentials {
  if (scheme.type === "apiKey") {
    const token = apiKeyIn(scheme, request);
    if (token) return { scheme: "bearer", token: token.replace(/^(Bearer|Token) +/i, "") };
    throw unauthenticated(`${scheme.in ?? "header"}.${scheme.name ?? ""} must hold an API key`, "ApiKey");
  }
  const wanted = scheme.type === "http" && scheme.scheme?.toLowerCase() === "basic" ? "basic" : "bearer";
  const credentials = credentialsIn(request);
  if (credentials?.scheme === wanted) return credentials;
  const what = wanted === "basic" ? "Basic credentials" : "a bearer token. POST /_livespec/token gives one";
  throw unauthenticated(`header.Authorization must hold ${what}`, challenges[wanted]);
}

function apiKeyIn({ in: place, name = "" }: SecurityScheme, { url, headers }: FastifyRequest): string | undefined {
  if (place === "query") return queryValue(url, name);
  return place === "cookie" ? parseCookies(headers.cookie).get(name)?.[0] : headers[name.toLowerCase()]?.toString();
}
