import type { Contract } from "../contract/contract.js";
import { type HttpRequest, type HttpResponse, varyBy } from "./http-message.js";
import type { Interceptor, Next } from "./interceptor.js";

export interface CorsPolicy {
  isAllowed: (origin: string) => boolean;
  /** Whether pages may send cookies and the browser's stored passwords. */
  credentials: boolean;
  /** Beside those that the contract declares. */
  exposedHeaders: readonly string[];
  /** Whether a public page may reach a server on a private network. */
  privateNetwork?: boolean;
  /** Answers the preflight of a page that is not allowed. */
  refuse: (origin: string, request: HttpRequest) => HttpResponse;
}

/** Answers preflights, and lets the allowed pages read every other answer. */
export function allowOrigins(contract: Contract, policy: CorsPolicy): Interceptor<HttpRequest> {
  let exposed: string | undefined;

  return (request, next) => (request.headers.origin === undefined ? next(request) : answer(request, next));

  async function answer(request: HttpRequest, next: Next<HttpRequest>): Promise<HttpResponse> {
    const { origin = "", "access-control-request-method": wantedMethod } = request.headers;
    const isPreflight = request.method === "OPTIONS" && wantedMethod !== undefined;
    const isAllowed = policy.isAllowed(origin);
    let response: HttpResponse;
    if (isPreflight) response = isAllowed ? preflight(request, policy) : policy.refuse(origin, request);
    else response = await next(request);
    varyBy(response, "Origin");
    // The contract may declare it, and a handler then sends it.
    delete response.headers["access-control-allow-origin"];
    if (!isAllowed) return response;
    // With credentials, "*" is no wildcard, so each of these names what it allows.
    response.headers["access-control-allow-origin"] = origin;
    if (policy.credentials) response.headers["access-control-allow-credentials"] = "true";
    if (!isPreflight) response.headers["access-control-expose-headers"] = exposed ??= headersToExpose(contract, policy);
    return response;
  }
}

/** An origin as a browser spells it. Undefined for a text that is none. */
export function normalOrigin(given: string): string | undefined {
  if (!/^[\w+.-]+:\/\/[^/*]+\/?$/.test(given) || !URL.canParse(given)) return undefined;
  const { protocol, host } = new URL(given);
  return `${protocol}//${host}`;
}

function preflight({ headers }: HttpRequest, { privateNetwork }: CorsPolicy): HttpResponse {
  return {
    status: 204,
    headers: {
      "access-control-allow-methods": headers["access-control-request-method"] ?? "",
      "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
      ...(privateNetwork && { "access-control-allow-private-network": "true" }),
      "access-control-max-age": "600",
    },
  };
}

function headersToExpose({ operations }: Contract, { exposedHeaders }: CorsPolicy): string {
  const declared = operations.flatMap(({ responses }) =>
    Object.values(responses).flatMap(({ headers = [] }) => headers.map(({ name }) => name)),
  );
  const names = ["ETag", "Link", "Location", ...exposedHeaders, "Retry-After", "WWW-Authenticate", ...declared];
  return [...new Set(names.filter((name) => /^[\w-]+$/.test(name)))].join(", ");
}
