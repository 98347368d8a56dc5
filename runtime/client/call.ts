import type { JsonObject } from "../base/json.js";
import type { ClientContract, ClientOperation } from "../contract/client-contract.js";
import {
  flatBodyKind,
  concreteType,
  declaredResponse,
  essenceOf,
  eventStreamType,
  preferredType,
} from "../contract/media-types.js";
import type { Schema } from "../contract/schema.js";
import type { AnyAnswer, AnyInput, ClientOptions } from "./client-types.js";
import type { Block } from "./read-events.js";
import { readBody, ResponseError } from "./read-response.js";
import type { EncodeBody, Transport } from "./transport.js";

/** What all the methods of one client share. */
export interface ClientContext {
  contract: ClientContract;
  transport: Transport;
  options: ClientOptions;
  features: ClientFeatures;
}

/** What only some contracts need. Generated code passes in those that its own does, and a bundler drops the rest. */
export interface ClientFeatures {
  forms?: Forms;
  pages?: (
    client: ClientContext,
    operation: ClientOperation,
  ) => Record<"pages" | "all", (input?: AnyInput) => AsyncGenerator>;
  streams?: (client: ClientContext) => NamedMethod[];
  lines?: (body: ReadableStream<Uint8Array>) => AsyncGenerator<Block>;
  sockets?: (client: ClientContext) => NamedMethod[];
}

export type NamedMethod = [name: string, method: (input?: AnyInput) => unknown];

export interface Forms {
  encodeBody: EncodeBody;
  /** Undefined where the schema is not that of an object. */
  decode(body: Response, schema: Schema): Promise<JsonObject | undefined>;
}

export async function call(
  { transport, options, features: { forms } }: ClientContext,
  operation: ClientOperation,
  input: AnyInput,
  changeUrl?: (url: string) => string,
): Promise<AnyAnswer> {
  const request = transport.prepare(operation, input);
  if (changeUrl) request.url = changeUrl(request.url);
  const types = Object.values(operation.responses).flatMap(({ content }) => {
    const type = preferredType(content);
    return type === undefined ? [] : flatBodyKind(type, content[type]) === "json" ? concreteType(type) : type;
  });
  if (types.length > 0) request.headers = { accept: [...new Set(types)].join(", "), ...request.headers };
  const response = await transport.send(request, input.signal);
  const { headers, ok } = response;
  // A browser shows nothing of a redirect that it does not follow.
  const status =
    response.type === "opaqueredirect"
      ? Number(Object.keys(operation.responses).find((key) => /^3\d\d$/.test(key)) ?? 302)
      : response.status;
  const declared = declaredResponse(operation, status);
  if (essenceOf(headers.get("content-type") ?? "") === eventStreamType) {
    await response.body?.cancel();
    throw new ResponseError(`${operation.name} got a stream. Use the channel's method for that`, status, undefined);
  }
  const body = await readBody(response, operation.name, options, declared?.content, forms);
  // What a declared redirect leads to is not the operation's to describe.
  const wasSentOn = response.redirected && Object.keys(operation.responses).some((key) => key.startsWith("3"));
  const answer = { status, ok, headers, body };
  const problem = declared && !wasSentOn ? options.validateResponse?.(operation.name, answer) : undefined;
  if (problem)
    throw new ResponseError(`${operation.name} got a ${status} that breaks the contract (${problem})`, status, body);
  if (declared || wasSentOn) return answer;
  throw new ResponseError(
    `${operation.name} got the status ${status}, which the contract does not declare`,
    status,
    body,
  );
}
