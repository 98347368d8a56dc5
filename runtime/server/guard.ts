import type { Contract, Security, SecurityScheme } from "../contract/contract.js";
import { credentialKindOf, schemeNamed, schemesInUse, securityOf } from "../contract/security.js";
import type { RoutedCall } from "../http/call.js";
import { apiKeyIn, authorizationIn, basicCredentialsIn, tokenInQuery } from "../http/credentials.js";
import type { HttpRequest } from "../http/http-message.js";
import type { Interceptor } from "../http/interceptor.js";
import { meetSecurity, MissingCredentials } from "../http/meet-security.js";
import { HttpError, InsufficientScope } from "../wire/http-error.js";
import type { Scoped } from "./auth-types.js";

type AnyAuthenticator = (input: object) => unknown;

/** Enforces a contract's security with a server's `authenticate` functions. */
export class Guard {
  readonly #realm: string;

  constructor(
    private readonly contract: Contract,
    private readonly authenticate: object,
  ) {
    const missing = [...schemesInUse(contract).keys()].filter((name) => !hasFunction(authenticate, name));
    if (missing.length > 0)
      throw new TypeError(`authenticate needs a function for each security scheme, and lacks ${missing.join(", ")}`);
    this.#realm = contract.title.replace(/[^ !#-[\]-~]/g, "").trim();
  }

  readonly intercept: Interceptor<RoutedCall> = async (call, next) => {
    const { operation, stream, request } = call;
    call.auth = await this.admit(securityOf(this.contract, operation, stream?.channel), request, stream !== undefined);
    return next(call);
  };

  /** `isStream` allows a token in the URL, which ends up in logs, only where a browser can set no header. */
  async admit(security: Security, request: HttpRequest, isStream: boolean): Promise<Record<string, unknown>> {
    // Where security is optional, a handler still wants to know who has called.
    const requirements = security.requirements.toSorted((a, b) => Number(isEmpty(a)) - Number(isEmpty(b)));
    try {
      return await meetSecurity({ ...security, requirements }, async (scheme, scopes, name) => {
        const credentials = credentialsFor(scheme, request, isStream);
        if (!credentials) throw new MissingCredentials(whatIsMissing(scheme), this.#challengeOf(scheme));
        const identify = Reflect.get(this.authenticate, name) as AnyAuthenticator;
        const caller = await identify.call(this.authenticate, { ...credentials, scopes, request: request.native });
        if (!caller) throw this.#rejected(scheme, name);
        requireScopes(caller, scopes, scheme, name);
        return caller;
      });
    } catch (error) {
      throw error instanceof HttpError && error.status === 401 ? this.#withEveryChallenge(error, security) : error;
    }
  }

  #challengeOf(scheme: SecurityScheme): string {
    const kind = credentialKindOf(scheme);
    const name = kind === "apiKey" ? "ApiKey" : kind === "certificate" ? "Certificate" : httpSchemeOf(scheme);
    return `${name} realm="${this.#realm}"`;
  }

  #rejected(scheme: SecurityScheme, name: string): HttpError {
    const detail = isBearer(scheme) ? ', error="invalid_token"' : "";
    return new HttpError(401, `The credentials for ${name} are not valid`, {
      "www-authenticate": this.#challengeOf(scheme) + detail,
    });
  }

  /** The refusal's own comes first. */
  #withEveryChallenge(error: HttpError, security: Security): HttpError {
    const [, own] = Object.entries(error.headers).find(([name]) => name.toLowerCase() === "www-authenticate") ?? [];
    const others = security.requirements
      .flatMap((requirement) => Object.keys(requirement))
      .map((name) => this.#challengeOf(schemeNamed(name, security)))
      .filter((challenge) => challenge.split(" ")[0] !== own?.split(" ")[0]);
    const challenges = [...new Set([own ?? [], others].flat())].join(", ");
    return new HttpError(401, error.message, { ...error.headers, "www-authenticate": challenges });
  }
}

/** A method of every object, such as `toString`, would let anyone in. */
function hasFunction(holder: object, name: string): boolean {
  const member: unknown = Reflect.get(holder, name);
  return typeof member === "function" && member !== Reflect.get(Object.prototype, name);
}

function isEmpty(requirement: object): boolean {
  return Object.keys(requirement).length === 0;
}

function httpSchemeOf({ type, scheme = "" }: SecurityScheme): string {
  const name = type === "http" && /^[\w-]+$/.test(scheme) ? scheme : "bearer";
  return name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
}

function isBearer(scheme: SecurityScheme): boolean {
  return credentialKindOf(scheme) === "token" && httpSchemeOf(scheme) === "Bearer";
}

function credentialsFor(scheme: SecurityScheme, request: HttpRequest, isStream: boolean): object | undefined {
  switch (credentialKindOf(scheme)) {
    case "basic": {
      const given = basicCredentialsIn(request);
      return given && { username: given.name, password: given.password };
    }
    case "token": {
      const token =
        authorizationIn(request, httpSchemeOf(scheme)) ??
        (isStream && isBearer(scheme) ? tokenInQuery(request) : undefined);
      return token ? { token } : undefined;
    }
    case "apiKey": {
      const key = apiKeyIn(scheme, request);
      return key ? { key } : undefined;
    }
    case "certificate":
      return {};
  }
}

function whatIsMissing(scheme: SecurityScheme): string {
  if (scheme.type === "apiKey") return `${scheme.in ?? "header"}.${scheme.name ?? ""} must hold an API key`;
  return `header.Authorization must hold ${isBearer(scheme) ? "a bearer token" : `${httpSchemeOf(scheme)} credentials`}`;
}

function requireScopes(caller: unknown, needed: string[], scheme: SecurityScheme, name: string): void {
  if (needed.length === 0) return;
  const { scopes } = caller as Partial<Scoped>;
  // A text would pass for any part of itself.
  if (!Array.isArray(scopes))
    throw new TypeError(
      `authenticate.${name} must return an object with a list of scopes, since the contract has some`,
    );
  if (needed.every((scope) => scopes.includes(scope))) return;
  throw isBearer(scheme)
    ? new InsufficientScope(needed)
    : new HttpError(403, `The caller needs the role ${needed.join(" ")}`);
}
