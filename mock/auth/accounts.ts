import { createHash, timingSafeEqual } from "node:crypto";
import type { User } from "../../runtime/input/user.js";
import { HttpError } from "../../runtime/server/http-error.js";

export type Credentials = { scheme: "basic"; name: string; password: string } | { scheme: "bearer"; token: string };

/** What an `Authorization` header holds. Undefined for any other scheme. */
export function credentialsIn(header: string | undefined): Credentials | undefined {
  const [, scheme = "", value = ""] = /^(\w+) +(\S+)$/.exec(header ?? "") ?? [];
  if (scheme.toLowerCase() === "bearer") return { scheme: "bearer", token: value };
  if (scheme.toLowerCase() !== "basic") return undefined;
  const [name = "", ...password] = Buffer.from(value, "base64").toString().split(":");
  return { scheme: "basic", name, password: password.join(":") };
}

export function isSameSecret(given: string, wanted: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return wanted !== undefined && timingSafeEqual(digest(given), digest(wanted));
}

export function unauthenticated(message: string, challenge = 'Basic realm="livespec"'): HttpError {
  return new HttpError(401, message, { "www-authenticate": challenge });
}

/** Who may call a mock that enforces authentication. */
export class Accounts {
  constructor(readonly users: readonly User[]) {}

  /** It refuses with 401. */
  identify(credentials: Credentials): Promise<User> {
    const user = this.users.find((each) =>
      credentials.scheme === "basic"
        ? each.name === credentials.name && isSameSecret(credentials.password, each.password)
        : isSameSecret(credentials.token, each.token),
    );
    if (user) return Promise.resolve(user);
    const problem = credentials.scheme === "basic" ? "The user name or password is wrong" : "The token is not valid";
    return Promise.reject(unauthenticated(problem));
  }
}
