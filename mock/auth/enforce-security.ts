import { filterKeys } from "../../runtime/base/json.js";
import type { Contract, Security, SecurityScheme } from "../../runtime/contract/contract.js";
import { credentialKindOf, securityOf } from "../../runtime/contract/security.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import { apiKeyIn, type Credentials, credentialsIn } from "../../runtime/http/credentials.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { Interceptor } from "../../runtime/http/interceptor.js";
import { meetSecurity, MissingCredentials } from "../../runtime/http/meet-security.js";
import { requireScopes } from "../edges/http/caller.js";
import { challenges } from "../edges/http/credentials.js";
import type { Accounts } from "./accounts.js";

/** Lets a request pass that meets any one of its operation's security requirements. */
export function enforceSecurity(accounts: Accounts, contract: Contract): Interceptor<RoutedCall> {
  return async (call, next) => {
    await requireSecurity(securityOf(contract, call.operation), call.request, accounts);
    return next(call);
  };
}

/** For a secured channel, a token, Basic credentials or any of the contract's API keys will do. */
export function requireAnyCredentials(request: HttpRequest, accounts: Accounts, contract: Contract): Promise<void> {
  const keys = filterKeys(contract.securitySchemes, (_, { type }) => type === "apiKey");
  const schemes = { ...keys, " token": { type: "oauth2" }, " basic": { type: "http", scheme: "basic" } };
  const requirements = Object.keys(schemes).map((name) => ({ [name]: [] }));
  return requireSecurity({ requirements, schemes }, request, accounts);
}

async function requireSecurity(security: Security, request: HttpRequest, accounts: Accounts): Promise<void> {
  await meetSecurity(security, async (scheme, scopes) => {
    // A certificate is the business of whatever ends TLS.
    if (scheme.type === "mutualTLS") return;
    requireScopes(await accounts.identify(credentialsFor(scheme, request), request), scopes);
  });
}

function credentialsFor(scheme: SecurityScheme, request: HttpRequest): Credentials {
  if (scheme.type === "apiKey") {
    const token = apiKeyIn(scheme, request);
    if (token) return { scheme: "bearer", token: token.replace(/^(Bearer|Token) +/i, "") };
    throw new MissingCredentials(`${scheme.in ?? "header"}.${scheme.name ?? ""} must hold an API key`, "ApiKey");
  }
  const wanted = credentialKindOf(scheme) === "basic" ? "basic" : "bearer";
  const credentials = credentialsIn(request);
  if (credentials?.scheme === wanted) return credentials;
  const what = wanted === "basic" ? "Basic credentials" : "a bearer token. POST /_livespec/token gives one";
  throw new MissingCredentials(`header.Authorization must hold ${what}`, challenges[wanted]);
}
