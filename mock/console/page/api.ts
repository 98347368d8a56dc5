import { type ClientOptions, createClient } from "../../../generated/control/client.js";
import type { components } from "../../../generated/control/types.js";
import { parseExactJson } from "../../../runtime/base/exact-json.js";

type Schemas = components["schemas"];
export type Summary = Schemas["Summary"];
export type Entry = Schemas["Entry"];
export type Change = Schemas["Change"];
export type LoggedRequest = Schemas["Request"];
export type OpenStream = Schemas["Stream"];
export type DeclaredChannel = Schemas["DeclaredChannel"];
export type Facts = Schemas["Facts"];
export type Outline = Schemas["Outline"];
export type OperationDetail = Schemas["OperationDetail"];
export type ExampleParameter = Schemas["ExampleParameter"];
export type ChannelDetail = Schemas["ChannelDetail"];
export type Records = Schemas["Records"];
export type Sandbox = Schemas["Sandbox"];
export type Fault = Schemas["Fault"];

/** Not `location.href`, since fetch refuses a URL that holds a password. */
const baseUrl = location.origin + location.pathname;

/** What comes before every path in a sandbox. Empty in the mock itself. */
export const sandboxPrefix = /^\/_sandbox\/[^/]+/.exec(location.pathname)?.[0] ?? "";

export const clientWith = (options: Partial<ClientOptions>): ReturnType<typeof createClient> =>
  createClient({ baseUrl, ...options, parseJson: parseExactJson });

export const reach: ClientOptions["fetch"] = (url, init) =>
  fetch(url, init).catch((cause: unknown) => {
    throw new Unreachable("The mock does not answer", { cause });
  });

export const api = clientWith({ fetch: reach });

export class Unreachable extends Error {}

export class Refused extends Error {
  constructor(
    reason: string,
    readonly status: number,
  ) {
    super(reason);
  }
}

type Answer = { ok: boolean; status: number; body: unknown };
type BodyOf<A extends Answer> = Extract<A, { ok: true }>["body"];

/** Throws a refusal with the mock's reason. */
export async function bodyOf<A extends Answer>(call: Promise<A>): Promise<BodyOf<A>> {
  const { ok, status, body } = await call;
  if (ok) return body;
  throw new Refused((body as { detail?: string } | undefined)?.detail ?? `The mock answered ${status}`, status);
}

/** Undefined when there is no such entry. */
export function unlessGone<A extends Answer>(call: Promise<A>): Promise<BodyOf<A> | undefined> {
  return bodyOf(call).catch((error: unknown) => {
    if (error instanceof Refused && error.status === 404) return undefined;
    throw error;
  });
}
