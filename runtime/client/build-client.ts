import type { ClientContract } from "../contract/client-contract.js";
import { call, type ClientFeatures } from "./call.js";
import type { AnyAnswer, AnyInput, ClientOptions } from "./client-types.js";
import { Transport } from "./transport.js";

/** An object with a method for each operation, stream and WebSocket channel. Generated code gives it its type. */
export function buildClient(contract: ClientContract, options: ClientOptions, features: ClientFeatures): unknown {
  const { forms, pages, streams, sockets } = features;
  const transport = new Transport(contract.basePath, options, forms?.encodeBody);
  const client = { contract, options, transport, features };
  const calls = contract.operations.map((operation) => {
    const method = (input: AnyInput = {}): Promise<AnyAnswer> => call(client, operation, input);
    return [operation.name, Object.assign(method, operation.paging && pages?.(client, operation))];
  });
  return Object.fromEntries([...calls, ...(streams?.(client) ?? []), ...(sockets?.(client) ?? [])]);
}
