import { isObject } from "../../../../runtime/base/json.js";
import { parseJson } from "../../../wire/contract-judge.js";

const encode = (value: object): string => Buffer.from(JSON.stringify(value)).toString("base64url");

function claimsOf(token: string): Record<string, unknown> | undefined {
  const parts = token.split(".");
  const claims = parts.length === 3 ? parseJson(Buffer.from(parts[1] ?? "", "base64url").toString()) : undefined;
  return isObject(claims) ? claims : undefined;
}

/** The scopes that a JWT claims. Undefined when it does not say. */
export function scopesOf(token: string): string[] | undefined {
  const { scope, scp } = claimsOf(token) ?? {};
  const claim = scope ?? scp;
  if (typeof claim === "string") return claim.split(" ").filter((each) => each !== "");
  return Array.isArray(claim) ? claim.map(String) : undefined;
}

/** When a JWT says that it expires. */
export function expiryOf(token: string): Date | undefined {
  const { exp } = claimsOf(token) ?? {};
  return typeof exp === "number" ? new Date(exp * 1000) : undefined;
}

/** Tokens that no server may take, by their flaw. Those made from a JWT keep its claims, and never its signature. */
export function badTokens(token: string): Record<string, string> {
  const bad = { "a token that is no JWT": "not-a-token" };
  if (!claimsOf(token)) return bad;
  const [header = "", payload = "", signature = ""] = token.split(".");
  const zeros = Buffer.alloc(Buffer.from(signature, "base64url").length || 32).toString("base64url");
  const forged = { ...bad, "a token with a wrong signature": `${header}.${payload}.${zeros}` };
  return signature === ""
    ? forged
    : { ...forged, "an unsigned token": `${encode({ alg: "none", typ: "JWT" })}.${payload}.` };
}
