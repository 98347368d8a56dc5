import { InputError } from "../../../common/input/input-error.js";
import { type CorsPolicy, normalOrigin } from "../../../runtime/http/cors.js";
import { isLoopback } from "./loopback.js";

/** Allows pages on this machine, and of the given origins, to use the contract's routes with credentials. */
export function corsPolicy(origins: string[]): CorsPolicy {
  const allowed = new Set(origins.map(checkedOrigin));
  return {
    isAllowed: (origin) =>
      allowed.has("*") || allowed.has(origin) || (URL.canParse(origin) && isLoopback(new URL(origin).hostname)),
    credentials: true,
    privateNetwork: true,
    exposedHeaders: ["Livespec-Cursor", "Livespec-Resume"],
    refuse: (origin) => ({
      status: 403,
      headers: { "content-type": "text/plain; charset=utf-8" },
      body: `Start the mock with --cors-origin ${origin}`,
    }),
  };
}

function checkedOrigin(given: string): string {
  const origin = given === "*" ? given : normalOrigin(given);
  if (origin !== undefined) return origin;
  throw new InputError(`--cors-origin must be * or an origin such as https://app.example.org, but is ${given}.`);
}
