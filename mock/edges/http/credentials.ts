import { createHash, timingSafeEqual } from "node:crypto";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { formDecode, queryOf } from "../../../runtime/wire/raw-query.js";

export type Credentials = { scheme: "basic"; name: string; password: string } | { scheme: "bearer"; token: string };

export const challenges = { basic: 'Basic realm="livespec"', bearer: 'Bearer realm="livespec"' };

/** A browser's EventSource cannot set a header, so a token may be in the query instead (RFC 6750). */
export function credentialsIn({ headers, url }: HttpRequest): Credentials | undefined {
  const [, scheme = "", value = ""] = /^(\w+) +(\S+)$/.exec(headers.authorization ?? "") ?? [];
  if (scheme.toLowerCase() === "bearer") return { scheme: "bearer", token: value };
  if (scheme.toLowerCase() === "basic") {
    const [name = "", ...password] = Buffer.from(value, "base64").toString().split(":");
    return { scheme: "basic", name, password: password.join(":") };
  }
  const token = url.includes("access_token=") ? queryValue(url, "access_token") : undefined;
  return token === undefined ? undefined : { scheme: "bearer", token };
}

export function queryValue(url: string, name: string): string | undefined {
  const [raw] = queryOf(url).get(name) ?? [];
  return raw === undefined ? undefined : formDecode(raw);
}

export function isSameSecret(given: string, wanted: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return wanted !== undefined && timingSafeEqual(digest(given), digest(wanted));
}

export function unauthenticated(message: string, challenge = challenges.basic): HttpError {
  return new HttpError(401, message, { "www-authenticate": challenge });
}
