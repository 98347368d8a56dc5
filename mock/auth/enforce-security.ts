import { filterKeys, getOwn } from "../../runtime/base/json.js";
import type { Contract, Operation, SecurityScheme } from "../../runtime/contract/contract.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { Interceptor } from "../../runtime/http/interceptor.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { parseCookies } from "../../runtime/wire/raw-query.js";
import { requireScopes } from "../edges/http/caller.js";
import { challenges, type Credentials, credentialsIn, queryValue, unauthenticated } from "../edges/http/credentials.js";
import type { Accounts } from "./accounts.js";

/** Lets a request pass that meets any one of its operation's security requirements. */
export function enforceSecurity(accounts: Accounts, contract: Contract): Interceptor<RoutedCall> {
  return async (call, next) => {
    await requireSecurity(call.operation.security, call.request, accounts, contract);
    return next(call);
  };
}

/** A channel says only that it is secured, so a token, Basic credentials or any of the contract's API keys will do. */
export function requireAnyCredentials(request: HttpRequest, accounts: Accounts, contract: Contract): Promise<void> {
  const keys = filterKeys(contract.securitySchemes, (_, { type }) => type === "apiKey");
  const securitySchemes = { ...keys, " token": { type: "oauth2" }, " basic": { type: "http", scheme: "basic" } };
  const security = Object.keys(securitySchemes).map((name) => ({ [name]: [] }));
  return requireSecurity(security, request, accounts, { securitySchemes });
}

async function requireSecurity(
  security: Operation["security"],
  request: HttpRequest,
  accounts: Accounts,
  { securitySchemes }: Pick<Contract, "securitySchemes">,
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

function credentialsFor(scheme: SecurityScheme, request: HttpRequest): Credentials {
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

export function apiKeyIn({ in: place, name = "" }: SecurityScheme, { url, headers }: HttpRequest): string | undefined {
  if (place === "query") return queryValue(url, name);
  return place === "cookie" ? parseCookies(headers.cookie).get(name)?.at(-1) : headers[name.toLowerCase()]?.toString();
}
