import { randomBytes } from "node:crypto";
import type { User } from "../../../common/input/user.js";
import { type Credentials, credentialsIn } from "../../../runtime/http/credentials.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { unauthenticated } from "../../edges/http/credentials.js";
import type { DialectOptions } from "../dialect.js";

export interface Login {
  user: User;
  session: string | undefined;
}

/** A client that keeps no cookies opens one with each request, so the oldest make room. */
const maxSessions = 10_000;

/** Who is calling (S9). Without accounts, everyone is an administrator. */
export class Sessions {
  readonly #users = new Map<string, User>();

  constructor(private readonly accounts: DialectOptions["accounts"]) {}

  async logIn({ request, responseHeaders }: RoutedCall): Promise<Login> {
    const { authorization, cookie = "" } = request.headers;
    const credentials = credentialsIn(request);
    const session = /(?:^|;\s*)Session=([\w-]+)/.exec(cookie)?.[1];
    const known = this.#users.get(session ?? "");
    if (authorization === undefined && known) return { user: known, session };

    const user = await this.#identify(credentials, request);
    if (credentials?.scheme !== "basic") return { user, session: undefined };
    if (known?.name === user.name) return { user, session };
    const opened = randomBytes(24).toString("base64url");
    this.#users.set(opened, user);
    if (this.#users.size > maxSessions) this.end(this.#users.keys().next().value);
    const secure = request.protocol === "https" ? "; Secure" : "";
    responseHeaders["set-cookie"] = `Session=${opened}; Path=/; HttpOnly; SameSite=Strict${secure}`;
    return { user, session: opened };
  }

  end(session: string | undefined): void {
    this.#users.delete(session ?? "");
  }

  async #identify(credentials: Credentials | undefined, request: HttpRequest): Promise<User> {
    if (!this.accounts)
      return { name: (credentials?.scheme === "basic" && credentials.name) || "admin", access: { global: "admin" } };
    if (!credentials) throw unauthenticated("Give Basic or Bearer credentials, or the cookie of an open session");
    return this.accounts.identify(credentials, request);
  }
}
