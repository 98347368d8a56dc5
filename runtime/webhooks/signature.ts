import { createHmac, timingSafeEqual } from "node:crypto";
import { HttpError } from "../wire/http-error.js";

/** How far a timestamp may be from now, as Standard Webhooks suggests. It bounds the replay of a captured request. */
const toleranceSeconds = 5 * 60;

/** The standard's libraries take a secret as base64, with or without its prefix. Any other text is the key itself. */
function keyOf(secret: string): Buffer {
  const encoded = secret.replace(/^whsec_/, "");
  const isBase64 = /^[A-Za-z0-9+/]+={0,2}$/.test(encoded) && (encoded !== secret || encoded.length % 4 === 0);
  return isBase64 ? Buffer.from(encoded, "base64") : Buffer.from(secret);
}

/** The value of `webhook-signature`. */
export function signatureOf(secret: string, id: string, timestamp: string, body: string | Uint8Array): string {
  return `v1,${createHmac("sha256", keyOf(secret)).update(`${id}.${timestamp}.`).update(body).digest("base64")}`;
}

/** Refuses with 401 unless one of the request's signatures is that of one of the secrets. */
export function checkSignature(secrets: string[], headers: Record<string, string>, body: Uint8Array): void {
  const [id = "", timestamp = "", signatures = ""] = ["id", "timestamp", "signature"].map((part) => {
    const value = headers[`webhook-${part}`];
    if (!value) throw new HttpError(401, `header.webhook-${part} is required`);
    return value;
  });
  if (!/^\d+$/.test(timestamp) || Math.abs(Date.now() / 1000 - Number(timestamp)) > toleranceSeconds)
    throw new HttpError(401, `header.webhook-timestamp must be within ${toleranceSeconds} seconds of now`);
  const given = signatures.split(" ").map((each) => Buffer.from(each));
  const isSigned = secrets
    .map((secret) => Buffer.from(signatureOf(secret, id, timestamp, body)))
    .some((expected) => given.some((each) => each.length === expected.length && timingSafeEqual(each, expected)));
  if (!isSigned) throw new HttpError(401, "header.webhook-signature does not fit the body and the secret");
}
