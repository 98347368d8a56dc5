import type { SecurityScheme } from "../contract/contract.js";
import { formDecode, parseCookies, queryOf } from "../wire/raw-query.js";
import type { HttpRequest } from "./http-message.js";

export type Credentials = { scheme: "basic"; name: string; password: string } | { scheme: "bearer"; token: string };

/** A browser's EventSource cannot set a header, so a token may be in the query instead (RFC 6750). */
export function credentialsIn(request: HttpRequest): Credentials | undefined {
  const basic = basicCredentialsIn(request);
  if (basic) return { scheme: "basic", ...basic };
  const token = authorizationIn(request, "bearer") ?? tokenInQuery(request);
  return token === undefined ? undefined : { scheme: "bearer", token };
}

/** What follows the name of a scheme in `Authorization`. */
export function authorizationIn({ headers }: HttpRequest, scheme: string): string | undefined {
  const [, given, value] = /^(\S+) +(\S.*)$/.exec(headers.authorization ?? "") ?? [];
  return given?.toLowerCase() === scheme.toLowerCase() ? value : undefined;
}

export function basicCredentialsIn(request: HttpRequest): { name: string; password: string } | undefined {
  const encoded = authorizationIn(request, "basic");
  if (encoded === undefined) return undefined;
  const [name = "", ...password] = Buffer.from(encoded, "base64").toString().split(":");
  return { name, password: password.join(":") };
}

export function tokenInQuery({ url }: HttpRequest): string | undefined {
  return url.includes("access_token=") ? queryValue(url, "access_token") : undefined;
}

export function apiKeyIn({ in: place, name = "" }: SecurityScheme, { url, headers }: HttpRequest): string | undefined {
  if (place === "query") return queryValue(url, name);
  return place === "cookie" ? parseCookies(headers.cookie).get(name)?.at(-1) : headers[name.toLowerCase()]?.toString();
}

export function queryValue(url: string, name: string): string | undefined {
  const [raw] = queryOf(url).get(name) ?? [];
  return raw === undefined ? undefined : formDecode(raw);
}
