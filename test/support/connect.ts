import { onTestFinished } from "vitest";
import { contractClient } from "../../runtime/client/index.js";
import { contractServer } from "../../runtime/index.js";
import { apiAt } from "./api.js";
import { contractOf } from "./contracts.js";

/** A generated client talking to a server whose handlers record what they get. `call` is the first operation's method. */
export async function connect(document: object, result: object = { status: 204 }, options = {}) {
  const { contract, warnings } = await contractOf(document);
  const [seen, errors]: any[][] = [[], []];
  const handlers = contract.operations.map(({ name }) => [
    name,
    (input: any) => (seen.push({ name, ...input }), typeof result === "function" ? result(input) : result),
  ]);
  const server = contractServer(contract, Object.fromEntries(handlers), { onError: (error) => errors.push(error) });
  onTestFinished(() => server.close());
  const url = await server.listen({ host: "127.0.0.1", port: 0 });
  const client = contractClient(contract, { baseUrl: url, ...options }) as any;
  return { call: client[contract.operations[0].name], client, seen, errors, url, api: apiAt(url), contract, warnings };
}
