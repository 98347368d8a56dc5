import type { FastifyRequest } from "fastify";
import type { User } from "../../common/input/user.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { challenges, type Credentials, isSameSecret, unauthenticated } from "../edges/http/credentials.js";
import type { MockOptions, TokenOptions } from "../server/mock-options.js";
import { TokenIssuer } from "./token-issuer.js";

/** A user as one request's credentials show them. A JWT brings its own scopes. */
export interface Caller extends User {
  expiresAt?: number;
}

export function usersOf({ users, adminPassword = "admin" }: Pick<MockOptions, "users" | "adminPassword">): User[] {
  return users ?? [{ name: "admin", password: adminPassword, access: { global: "admin" } }];
}

/** Who may call a mock that enforces authentication. */
export class Accounts {
  readonly issuer = new TokenIssuer();
  users: readonly User[] = [];
  readonly #callers = new WeakMap<FastifyRequest, Caller>();

  /** It refuses with 401. */
  async identify(credentials: Credentials, request: FastifyRequest): Promise<Caller> {
    const caller =
      credentials.scheme === "basic" ? this.findByPassword(credentials) : await this.#withToken(credentials.token);
    if (!caller) throw unauthenticated("The user name or password is wrong");
    this.#callers.set(request, caller);
    return caller;
  }

  callerOf(request: FastifyRequest): Caller | undefined {
    return this.#callers.get(request);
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

  async #withToken(token: string): Promise<Caller> {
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
