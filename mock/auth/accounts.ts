import type { User } from "../../common/input/user.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { Credentials } from "../../runtime/http/credentials.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import { type Caller, callers } from "../edges/http/caller.js";
import { challenges, isSameSecret, unauthenticated } from "../edges/http/credentials.js";
import { TokenIssuer } from "./token-issuer.js";

export interface TokenOptions {
  /** All that the subject has, by default. */
  scopes?: string[];
  /** The name of a user. The first by default. */
  subject?: string;
  /** Seconds, 3600 by default. 0 or less gives a token that has expired. */
  expiresIn?: number;
}

export function usersOf({ users, adminPassword = "admin" }: { users?: User[]; adminPassword?: string }): User[] {
  return users ?? [{ name: "admin", password: adminPassword, access: { global: "admin" } }];
}

/** Who may call a mock that enforces authentication. */
export class Accounts {
  readonly issuer = new TokenIssuer();
  users: readonly User[] = [];

  /** It refuses with 401. */
  async identify(credentials: Credentials, request: HttpRequest): Promise<Caller> {
    const caller =
      credentials.scheme === "basic" ? this.findByPassword(credentials) : await this.findByToken(credentials.token);
    if (!caller) throw unauthenticated("The user name or password is wrong");
    callers.set(request, caller);
    return caller;
  }

  findByPassword({ name, password }: { name: string; password: string }): User | undefined {
    return this.users.find((each) => each.name === name && isSameSecret(password, each.password));
  }

  async issueToken(options: TokenOptions, { operations }: Contract): Promise<{ token: string; scopes: string[] }> {
    const { subject = this.users[0]?.name ?? "admin", expiresIn = 3600 } = options;
    const needed = operations.flatMap(({ security }) => security.flatMap((schemes) => Object.values(schemes).flat()));
    const scopes = options.scopes ?? this.users.find(({ name }) => name === subject)?.scopes ?? [...new Set(needed)];
    // A JWT counts whole seconds, and one that is to live for a second must not be born expired.
    const expiresAt = Date.now() + expiresIn * 1000 + (expiresIn > 0 ? 999 : 0);
    return { token: await this.issuer.issue({ subject, scopes, expiresAt }), scopes };
  }

  /** It refuses with 401. */
  async findByToken(token: string): Promise<Caller> {
    const owner = this.users.find((each) => isSameSecret(token, each.token));
    if (owner) return owner;
    const claims = await this.issuer.read(token);
    if (typeof claims === "string") {
      const problem =
        claims === "expired" ? "The token has expired" : "The token is not valid. POST /_livespec/token gives one";
      throw unauthenticated(problem, `${challenges.bearer}, error="invalid_token"`);
    }
    const { subject, ...granted } = claims;
    return { ...this.users.find(({ name }) => name === subject), name: subject, ...granted };
  }
}
