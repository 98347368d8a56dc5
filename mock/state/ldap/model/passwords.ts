import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { Located } from "../../directory/entry.js";
import type { Value } from "../codec/value.js";
import type { LdapModel } from "./ldap-model.js";

/** By scheme. With an S before its name, a salt follows the hash. */
const algorithms = new Map([
  ["MD5", "md5"],
  ["SHA", "sha1"],
  ["SHA256", "sha256"],
  ["SHA384", "sha384"],
  ["SHA512", "sha512"],
]);

export function hashPassword(password: Value): string {
  const salt = randomBytes(8);
  return `{SSHA}${Buffer.concat([createHash("sha1").update(password).update(salt).digest(), salt]).toString("base64")}`;
}

export function hasPassword(located: Located, given: Buffer, model: LdapModel): boolean {
  const stored = model.attributesOf(located, true).find(({ name }) => name === "userPassword");
  return stored?.values.some((value) => isPassword(given, value)) ?? false;
}

function isPassword(given: Buffer, stored: Value): boolean {
  const [, name, encoded = ""] = /^\{([\w-]+)\}(.*)$/s.exec(stored.toString()) ?? [];
  if (name === undefined) return isSame(given, stored);
  const scheme = name.toUpperCase();
  const algorithm = algorithms.get(scheme) ?? algorithms.get(scheme.replace(/^S/, ""));
  if (algorithm === undefined) return false;
  const hashAndSalt = Buffer.from(encoded, "base64");
  const { length } = createHash(algorithm).digest();
  const hash = createHash(algorithm).update(given).update(hashAndSalt.subarray(length)).digest();
  return isSame(hash, hashAndSalt.subarray(0, length));
}

export function isSame(a: Value, b: Value): boolean {
  const digest = (value: Value): Buffer => createHash("sha256").update(value).digest();
  return timingSafeEqual(digest(a), digest(b));
}
