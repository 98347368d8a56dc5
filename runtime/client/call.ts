import type { Contract, Operation } from "../contract/contract.js";
import {
  bodyKindOf,
  concreteType,
  declaredResponse,
  essenceOf,
  eventStreamType,
  preferredType,
} from "../contract/media.js";
import type { AnyAnswer, AnyInput, ClientOptions } from "./client-types.js";
import { readBody, ResponseError } from "./read-response.js";
import type { Transport } from "./transport.js";

/** What all the methods of one client share. */
export interface ClientContext {
  contract: Contract;
  transport: Transport;
  options: ClientOptions;
}

/** `search` takes the place of the whole query, and starts with `?`. */
export async function call(
  { contract: { schemas }, transport, options }: ClientContext,
  operation: Operation,
  input: AnyInput,
  search?: string,
): Promise<AnyAnswer> {
  const request = transport.prepare(operation, input);
  if (search !== undefined) request.url = request.url.replace(/\?.*/s, "") + search;
  const types = Object.values(operation.responses).flatMap(({ content }) => {
    const type = preferredType(content);
    return type === undefined ? [] : bodyKindOf(type, content[type], schemas) === "json" ? concreteType(type) : type;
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
  const body = await readBody(response, operation.name, options, declared && { content: declared.content, schemas });
  // What a declared redirect leads to is not the operation's to describe.
  const wasSentOn = response.redirected && Object.keys(operation.responses).some((key) => key.startsWith("3"));
  if (declared || wasSentOn) return { status, ok, headers, body };
  throw new ResponseError(
    `${operation.name} got the status ${status}, which the contract does not declare`,
    status,
    body,
  );
}
