/** What each kind of security scheme reads from a request. */
export interface CredentialsByKind {
  basic: { username: string; password: string };
  /** OAuth 2, OpenID Connect, and every HTTP scheme but Basic. */
  token: { token: string };
  apiKey: { key: string };
  /** Mutual TLS: the certificate is on the request's connection, or in a header from whatever ends TLS. */
  certificate: unknown;
}

type Nobody = undefined | null | false;

/** Gives the caller whose credentials these are, or nothing for a 401. `scopes` are those that the request needs. */
export type Authenticator<Kind extends keyof CredentialsByKind, Request, Caller = unknown> = (
  input: CredentialsByKind[Kind] & { scopes: readonly string[]; request: Request },
) => Caller | Nobody | Promise<Caller | Nobody>;

/** A caller of a scheme with scopes. One that lacks a needed scope gets 403. */
export interface Scoped {
  scopes: readonly string[];
}

type CallerOf<F> = F extends (input: never) => infer Result ? Exclude<Awaited<Result>, Nobody> : never;

type Callers<Auth, Requirement> = Requirement extends (infer Name)[]
  ? { [Met in keyof Auth & Name]: CallerOf<Auth[Met]> } & { [Other in Exclude<keyof Auth, Name>]?: undefined }
  : never;

/** What a handler gets when `Auth` is the type of `authenticate`. Each of `Requirements` lists one's schemes. */
export type Authenticated<Auth, Requirements> = unknown extends Auth
  ? unknown
  : {
      /** What the `authenticate` functions returned, for the requirement that the request met. */
      auth: Callers<Auth, Requirements>;
    };
