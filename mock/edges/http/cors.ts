import { InputError } from "../../../common/input/input-error.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { type HttpRequest, type HttpResponse, varyBy } from "../../../runtime/http/http-message.js";
import type { Interceptor, Next } from "../../../runtime/http/interceptor.js";
import { isLoopback } from "./loopback.js";

/** Allows pages on this machine, and of the given origins. */
export function originPolicy(origins: string[]): (origin: string) => boolean {
  const allowed = new Set(origins.map(normalOrigin));
  return (origin) =>
    allowed.has("*") || allowed.has(origin) || (URL.canParse(origin) && isLoopback(new URL(origin).hostname));
}

/** Lets the allowed pages use the contract's routes with credentials. */
export function allowOrigins(contract: Contract, isAllowed: (origin: string) => boolean): Interceptor<HttpRequest> {
  let exposed: string | undefined;

  return (request, next) => (request.headers.origin === undefined ? next(request) : answer(request, next));

  async function answer(request: HttpRequest, next: Next<HttpRequest>): Promise<HttpResponse> {
    const { origin = "", "access-control-request-method": wantedMethod } = request.headers;
    const isPreflight = request.method === "OPTIONS" && wantedMethod !== undefined;
    const response = isPreflight ? preflight(request, isAllowed(origin)) : await next(request);
    varyBy(response, "Origin");
    // The contract may declare it, and a handler then sends it.
    delete response.headers["access-control-allow-origin"];
    if (!isAllowed(origin)) return response;
    // With credentials, "*" is no wildcard, so each of these names what it allows.
    response.headers["access-control-allow-origin"] = origin;
    response.headers["access-control-allow-credentials"] = "true";
    if (!isPreflight) response.headers["access-control-expose-headers"] = exposed ??= responseHeadersOf(contract);
    return response;
  }
}

function preflight({ headers }: HttpRequest, isAllowed: boolean): HttpResponse {
  if (!isAllowed) {
    const body = `Start the mock with --cors-origin ${headers.origin ?? ""}`;
    return { status: 403, headers: { "content-type": "text/plain; charset=utf-8" }, body };
  }
  return {
    status: 204,
    headers: {
      "access-control-allow-methods": headers["access-control-request-method"] ?? "",
      "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
      "access-control-allow-private-network": "true",
      "access-control-max-age": "600",
    },
  };
}

function normalOrigin(given: string): string {
  if (given === "*") return given;
  if (/^[\w+.-]+:\/\/[^/*]+\/?$/.test(given) && URL.canParse(given)) {
    const { protocol, host } = new URL(given);
    return `${protocol}//${host}`;
  }
  throw new InputError(`--cors-origin must be * or an origin such as https://app.example.org, but is ${given}.`);
}

function responseHeadersOf({ operations }: Contract): string {
  const declared = operations.flatMap(({ responses }) =>
    Object.values(responses).flatMap(({ headers = [] }) => headers),
  );
  const names = [
    "ETag",
    "Link",
    "Location",
    "Livespec-Cursor",
    "Livespec-Resume",
    "Retry-After",
    "WWW-Authenticate",
    ...declared.map(({ name }) => name),
  ];
  return [...new Set(names.filter((name) => /^[\w-]+$/.test(name)))].join(", ");
}
