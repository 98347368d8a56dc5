import { preview } from "../base/json.js";
import type { Contract } from "../contract/contract.js";
import { allowOrigins, type CorsPolicy, normalOrigin } from "../http/cors.js";
import { type HttpRequest, varyBy } from "../http/http-message.js";
import type { Interceptor } from "../http/interceptor.js";
import type { CorsOptions } from "../http/server-options.js";
import { HttpError } from "../wire/http-error.js";

/** It throws a `TypeError` for options that make no sense. */
export function corsPolicyOf(cors: true | CorsOptions, refuse: CorsPolicy["refuse"]): CorsPolicy {
  const { origins, credentials = false, exposedHeaders = [] }: CorsOptions = cors === true ? { origins: ["*"] } : cors;
  const policy = { credentials, exposedHeaders, refuse };
  if (typeof origins === "function") return { ...policy, isAllowed: origins };
  if (!Array.isArray(origins))
    throw new TypeError(
      `cors must be true or such as { origins: ["https://app.example.org"] }, but is ${preview(cors)}`,
    );
  if (origins.includes("*")) {
    if (credentials)
      throw new TypeError('cors.credentials would let any site act as your users. List the origins, not "*"');
    return { ...policy, isAllowed: () => true };
  }
  const allowed = new Set(origins.map(checkedOrigin));
  return { ...policy, isAllowed: (origin) => allowed.has(origin) };
}

export function serveCors(contract: Contract, policy: CorsPolicy): Interceptor<HttpRequest> {
  const allow = allowOrigins(contract, policy);
  return async (request, next) => {
    const response = await allow(request, next);
    // A cache must not give a page the answer to a request that came from none.
    if (request.headers.origin === undefined) varyBy(response, "Origin");
    return response;
  };
}

export function originRefused(origin: string): HttpError {
  return new HttpError(403, `Pages of ${origin} are not allowed`);
}

/** A browser asks no permission for a WebSocket, and sends its cookies along. So the server must refuse. */
export function checkSocketOrigin({ headers: { origin }, host }: HttpRequest, policy: CorsPolicy | undefined): void {
  if (origin === undefined || (URL.canParse(origin) && new URL(origin).host === host)) return;
  if (!policy?.isAllowed(origin)) throw originRefused(origin);
}

function checkedOrigin(given: string, index: number): string {
  const origin = normalOrigin(given);
  if (origin !== undefined) return origin;
  throw new TypeError(
    `cors.origins[${index}] must be "*" or such as "https://app.example.org", but is ${preview(given)}`,
  );
}
