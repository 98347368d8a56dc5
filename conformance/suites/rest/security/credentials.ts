import { getOwn } from "../../../../runtime/base/json.js";
import type { Contract, Operation, SecurityScheme } from "../../../../runtime/contract/contract.js";
import type { Request } from "../../../wire/connection.js";

type Headers = Record<string, string>;

/** Where a scheme's credential travels. */
interface Slot {
  in: string;
  name: string;
  /** What precedes the secret in `Authorization`. */
  prefix?: string;
}

/** A request that must not get in. */
export interface Intrusion {
  what: string;
  alter: (request: Request) => Request;
}

/** Undefined for a client certificate, which is no part of a request. */
function slotOf({ type, scheme = "bearer", in: place = "header", name = "" }: SecurityScheme): Slot | undefined {
  if (type === "mutualTLS") return undefined;
  if (type === "apiKey") return { in: place, name: place === "header" ? name.toLowerCase() : name };
  return {
    in: "header",
    name: "authorization",
    prefix: scheme.toLowerCase().replace(/^./, (first) => first.toUpperCase()),
  };
}

function slotsOf(names: string[], { securitySchemes }: Contract): Slot[] {
  return names.flatMap((name) => slotOf(getOwn(securitySchemes, name) ?? { type: "oauth2" }) ?? []);
}

/** An empty requirement makes the others optional. */
export function isProtected({ security }: Operation, contract: Contract): boolean {
  return security.length > 0 && security.every((each) => slotsOf(Object.keys(each), contract).length > 0);
}

export function hasCredentials(contract: Contract, given: Headers): boolean {
  return slotsOf(Object.keys(contract.securitySchemes), contract).some((slot) => valueIn(slot, given) !== undefined);
}

function valueIn({ in: place, name }: Slot, given: Headers): string | undefined {
  if (place !== "cookie") return place === "header" ? getOwn(given, name) : undefined;
  return given.cookie
    ?.split(/; */)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

/** The request with these credentials and no others. */
export function withOnly(credentials: [Slot, string][], contract: Contract, request: Request): Request {
  const slots = slotsOf(Object.keys(contract.securitySchemes), contract);
  const pairsIn = (place: string, present: string[]): string[] => [
    ...present.filter((pair) => pair && !slots.some((slot) => slot.in === place && pair.startsWith(`${slot.name}=`))),
    ...credentials.filter(([slot]) => slot.in === place).map(([{ name }, value]) => `${name}=${value}`),
  ];
  const [path = "", query = ""] = request.path.split("?");
  const search = pairsIn("query", query.split("&")).join("&");
  const headers: Request["headers"] = { ...request.headers, authorization: undefined };
  headers.cookie = pairsIn("cookie", request.headers?.cookie?.split("; ") ?? []).join("; ") || undefined;
  for (const slot of slots) if (slot.in === "header" && slot.name !== "cookie") headers[slot.name] = undefined;
  for (const [slot, value] of credentials) if (slot.in === "header") headers[slot.name] = value;
  // Its refusal says nothing of whether the operation can be reached, so the coverage leaves it out.
  return { ...request, path: search ? `${path}?${search}` : path, headers, operation: undefined };
}

/** No credential, then each one wrong in turn. Where several are needed together, each is also left out in turn. */
export function intrusionsFor(
  { security }: Operation,
  contract: Contract,
  given: Headers,
  secret: string,
): Intrusion[] {
  const intrusions = new Map<string, [Slot, string][]>([["with no credential", []]]);
  for (const slots of security.map((requirement) => slotsOf(Object.keys(requirement), contract))) {
    for (const slot of slots) {
      const others = slots.flatMap((other): [Slot, string][] => {
        const value = other.name === slot.name ? undefined : valueIn(other, given);
        return value === undefined ? [] : [[other, value]];
      });
      const name = slot.prefix === undefined ? `${slot.in} ${slot.name}` : `${slot.prefix} credential`;
      if (others.length > 0) intrusions.set(`without the ${name}`, others);
      intrusions.set(`with a wrong ${name}`, [...others, [slot, wrongValue(slot, given, secret)]]);
    }
  }
  return [...intrusions].map(([what, credentials]) => ({
    what,
    alter: (request) => withOnly(credentials, contract, request),
  }));
}

function wrongValue(slot: Slot, given: Headers, secret: string): string {
  // The user is made up too, since wrong passwords could lock a real one out.
  if (slot.prefix === "Basic") return `Basic ${Buffer.from(`${secret}:${secret}`).toString("base64")}`;
  const prefix = slot.prefix ?? /^(bearer|token|apikey|key) /i.exec(valueIn(slot, given) ?? "")?.[1];
  return prefix === undefined ? secret : `${prefix} ${secret}`;
}
