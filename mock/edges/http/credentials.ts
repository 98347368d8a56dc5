import { createHash, timingSafeEqual } from "node:crypto";
import { HttpError } from "../../../runtime/wire/http-error.js";

export const challenges = { basic: 'Basic realm="livespec"', bearer: 'Bearer realm="livespec"' };

export function isSameSecret(given: string, wanted: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return wanted !== undefined && timingSafeEqual(digest(given), digest(wanted));
}

export function unauthenticated(message: string, challenge = challenges.basic): HttpError {
  return new HttpError(401, message, { "www-authenticate": challenge });
}
