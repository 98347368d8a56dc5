import { createHmac, timingSafeEqual } from "node:crypto";
import { contract } from "livespec/subman";
import { addressOf } from "./address.js";

export type Verb = "read" | "write";

export interface Refusal {
  status: 401 | 403;
  headers: Record<string, string>;
  body: { error_msg: string; required_scope?: string[] };
}

export interface Call {
  method: string;
  url: string;
  authorization: string | undefined;
}

const encode = (value: object): string => Buffer.from(JSON.stringify(value)).toString("base64url");

interface Claims {
  scope: string;
  exp: number;
}

const claimsOf = (token: string): Claims =>
  JSON.parse(Buffer.from(token.split(".")[1] ?? "", "base64url").toString()) as Claims;

/** R15, with HS256 tokens. A real server would verify its identity provider's tokens with a JWT library. */
export class Access {
  /** Without a secret, everyone may do everything. */
  constructor(private readonly secret: string | undefined) {}

  /** `lifetime` is in seconds. */
  issue(scopes: string[], lifetime = 86_400): string {
    const exp = Math.floor(Date.now() / 1000) + lifetime;
    const signed = `${encode({ alg: "HS256", typ: "JWT" })}.${encode({ scope: scopes.join(" "), exp })}`;
    return `${signed}.${this.#sign(signed)}`;
  }

  isGenuine(token: string): boolean {
    const at = token.lastIndexOf(".");
    const [given, wanted] = [Buffer.from(token.slice(at + 1)), Buffer.from(this.#sign(token.slice(0, at)))];
    return given.length === wanted.length && timingSafeEqual(given, wanted);
  }

  hasExpired(token: string): boolean {
    return claimsOf(token).exp <= Date.now() / 1000;
  }

  /** The contract names the scope of every operation. */
  scopesFor(url: string, verb: Verb): string[] {
    const name = addressOf(url)?.collection.operations[verb === "read" ? "list" : "create"];
    return Object.values(contract.operations.find((each) => each.name === name)?.security[0] ?? {}).flat();
  }

  refusalOf({ method, url, authorization }: Call): Refusal | undefined {
    if (this.secret === undefined) return undefined;
    const token = authorization?.replace(/^Bearer /i, "");
    if (token === undefined || !this.isGenuine(token) || this.hasExpired(token)) {
      return { status: 401, headers: { "www-authenticate": "Bearer" }, body: { error_msg: "A valid token is needed" } };
    }
    const { scope } = claimsOf(token);
    const required = this.scopesFor(url, method === "GET" ? "read" : "write");
    if (required.every((each) => scope.split(" ").includes(each))) return undefined;
    return { status: 403, headers: {}, body: { error_msg: "The token lacks a scope", required_scope: required } };
  }

  /** The collections directly below an item or the root, with what the caller may do in each (R16). */
  permissionsBelow(path: string, authorization: string | undefined): Record<string, Verb[]> {
    const below = contract.collections.filter(({ parent }) => parent === addressOf(path)?.collection.path);
    const granted = below.map(({ segment }): [string, Verb[]] => {
      const url = `${path}/${segment}`;
      const may = (verb: Verb): boolean =>
        !this.refusalOf({ method: verb === "read" ? "GET" : "POST", url, authorization });
      return [url, (["write", "read"] as const).filter(may)];
    });
    return Object.fromEntries(granted.filter(([, verbs]) => verbs.length > 0));
  }

  #sign(text: string): string {
    return createHmac("sha256", this.secret ?? "")
      .update(text)
      .digest("base64url");
  }
}
