import { generateKeyPairSync, type KeyObject, randomUUID } from "node:crypto";

export interface Claims {
  subject: string;
  scopes: string[];
  /** In milliseconds since 1970. */
  expiresAt: number;
}

const alg = "ES256";
const issuer = "livespec";

/** Signs JWTs with a key of its own, so no other mock takes them. Most mocks issue none, so all is made on first use. */
export class TokenIssuer {
  #keys: { publicKey: KeyObject; privateKey: KeyObject; kid: string } | undefined;

  async issue({ subject, scopes, expiresAt }: Claims): Promise<string> {
    const { SignJWT } = await import("jose/jwt/sign");
    const { privateKey, kid } = this.#pair;
    return new SignJWT({ scope: scopes.join(" ") })
      .setProtectedHeader({ alg, kid, typ: "JWT" })
      .setIssuer(issuer)
      .setSubject(subject)
      .setIssuedAt()
      .setExpirationTime(Math.floor(expiresAt / 1000))
      .sign(privateKey);
  }

  /** The claims, or what is wrong with the token. */
  async read(token: string): Promise<Claims | "expired" | "invalid"> {
    const { jwtVerify } = await import("jose/jwt/verify");
    try {
      const options = { algorithms: [alg], issuer };
      const {
        sub = "",
        scope,
        exp = 0,
      } = (await jwtVerify<{ scope: string }>(token, this.#pair.publicKey, options)).payload;
      return { subject: sub, scopes: scope.split(" ").filter(Boolean), expiresAt: exp * 1000 };
    } catch (error) {
      return (error as { code?: string }).code === "ERR_JWT_EXPIRED" ? "expired" : "invalid";
    }
  }

  get publicJwk(): Record<string, unknown> {
    const { publicKey, kid } = this.#pair;
    return { ...publicKey.export({ format: "jwk" }), alg, kid, use: "sig" };
  }

  get #pair(): { publicKey: KeyObject; privateKey: KeyObject; kid: string } {
    return (this.#keys ??= { ...generateKeyPairSync("ec", { namedCurve: "P-256" }), kid: randomUUID() });
  }
}
