import type { FastifyInstance } from "fastify";
import { InputError } from "../../../common/input/input-error.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { isLoopback } from "./loopback.js";

/** Lets pages on this machine, and of the given origins, use the contract's routes with credentials. */
export function allowOrigins(
  app: FastifyInstance,
  contract: Contract,
  origins: string[],
  isExempt: (url: string) => boolean,
): void {
  const allowed = new Set(origins.map(normalOrigin));
  const isAllowed = (origin: string): boolean =>
    allowed.has("*") || allowed.has(origin) || (URL.canParse(origin) && isLoopback(new URL(origin).hostname));
  let exposed: string | undefined;

  app.addHook("onRequest", ({ headers, method, url }, reply, done) => {
    const { origin, "access-control-request-method": wantedMethod } = headers;
    if (origin === undefined || isExempt(url)) return done();
    const isPreflight = method === "OPTIONS" && wantedMethod !== undefined;
    void reply.header("vary", "Origin");
    if (!isAllowed(origin)) {
      return isPreflight ? void reply.code(403).send(`Start the mock with --cors-origin ${origin}`) : done();
    }
    // With credentials, "*" is no wildcard, so each of these names what it allows.
    void reply.headers({ "access-control-allow-origin": origin, "access-control-allow-credentials": "true" });
    if (!isPreflight) {
      void reply.header("access-control-expose-headers", (exposed ??= responseHeadersOf(contract)));
      return done();
    }
    void reply
      .code(204)
      .headers({
        "access-control-allow-methods": wantedMethod,
        "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
        "access-control-allow-private-network": "true",
        "access-control-max-age": 600,
      })
      .send();
  });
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
    "Location",
    "Livespec-Resume",
    "Retry-After",
    "WWW-Authenticate",
    ...declared.map(({ name }) => name),
  ];
  return [...new Set(names.filter((name) => /^[\w-]+$/.test(name)))].join(", ");
}
