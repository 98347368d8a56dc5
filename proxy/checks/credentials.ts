import { plainName } from "../../common/contract/words.js";
import { withoutSecrets } from "../../mock/world/request-log.js";
import { getOwn } from "../../runtime/base/json.js";
import type { Contract, Operation, SecurityScheme } from "../../runtime/contract/contract.js";
import { apiKeyIn, credentialsIn } from "../../runtime/http/credentials.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { SchemaObject } from "../../runtime/contract/schema.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";

const secretName =
  /(pass(word|wd|phrase)(hash)?|secret|token|credential|authorization|(api|private|secret|access)key)s?$/;

export function isSecretName(name: string): boolean {
  return secretName.test(plainName(name));
}

export function isSecretSchema({ writeOnly, format }: Readonly<SchemaObject>): boolean {
  return writeOnly === true || format === "password";
}

/** Whether a request has credentials of a kind that its operation takes. Only the upstream knows if they are good. */
export function hasCredentials({ security }: Operation, request: HttpRequest, { securitySchemes }: Contract): boolean {
  const isGiven = (name: string): boolean => isPresent(getOwn(securitySchemes, name) ?? { type: "oauth2" }, request);
  return security.length === 0 || security.some((requirement) => Object.keys(requirement).every(isGiven));
}

function isPresent(scheme: SecurityScheme, request: HttpRequest): boolean {
  if (scheme.type === "mutualTLS") return true;
  if (scheme.type === "apiKey") return Boolean(apiKeyIn(scheme, request));
  const wanted = scheme.type === "http" ? (scheme.scheme ?? "").toLowerCase() : "bearer";
  const given = request.headers.authorization?.toLowerCase() ?? "";
  return given.startsWith(`${wanted} `) || credentialsIn(request)?.scheme === wanted;
}

/** The tokens, passwords and keys that a request signs in with. */
export function secretsIn(request: HttpRequest, { securitySchemes }: Contract): string[] {
  const credentials = credentialsIn(request);
  const keys = Object.values(securitySchemes).map((each) => each.type === "apiKey" && apiKeyIn(each, request));
  return [
    request.headers.authorization?.replace(/^\S+ +/, ""),
    credentials?.scheme === "basic" ? credentials.password : credentials?.token,
    ...keys,
  ].filter((secret) => typeof secret === "string");
}

/** A URL for the log. */
export function maskedUrl(url: string, { securitySchemes }: Contract): string {
  const isSecret = (name: string): boolean =>
    isSecretName(name) || Object.values(securitySchemes).some((each) => each.in === "query" && each.name === name);
  return withoutSecrets(url).replace(/(?<=[?&])([^?&=]*)=[^&]*/g, (pair, name: string) =>
    isSecret(decodeOnce(name)) ? `${name}=...` : pair,
  );
}
