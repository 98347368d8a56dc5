import { asParameter } from "../../../../common/sample/sample-input.js";
import { filterKeys, getOwn, type JsonObject } from "../../../../runtime/base/json.js";
import type { Channel, Operation } from "../../../../runtime/contract/contract.js";
import { eventStreamType } from "../../../../runtime/contract/media.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { StreamRequest } from "../../../wire/event-stream.js";
import type { Caller } from "../caller.js";

/** The request that opens a channel's stream. It has no optional query parameter, since that may be a filter. */
export async function streamRequest(
  caller: Caller,
  { stream }: Channel,
  operation: Operation,
  given: { path: JsonObject; query?: JsonObject },
): Promise<Omit<StreamRequest, "onHead" | "onEvent">> {
  const input = caller.input(operation, given.path);
  const isRequired = (name: string): boolean =>
    operation.parameters.some((each) => each.name === name && each.required);
  const query = { ...filterKeys(input.query ?? {}, isRequired), ...stream?.selector, ...given.query };
  const { path, headers } = await caller.request(operation, { ...input, query }, { isForStream: true });
  return {
    path,
    operation: operation.name,
    isLines: stream?.lineTypes !== undefined,
    headers: { ...headers, "last-event-id": undefined, accept: stream?.lineTypes?.[0] ?? eventStreamType },
  };
}

/** The two documents may call a parameter by different names, so those of the path go by their order from the end. */
export function operationValues(
  { catalog }: Caller,
  { address }: Channel,
  operation: Operation,
  parameters: Record<string, string>,
): { path: JsonObject; query: JsonObject } {
  const [inPath = "", search] = address.split("?");
  const own = parameterNames(inPath).toReversed();
  const valuesOf = (pairs: (string | undefined)[][]): JsonObject =>
    Object.fromEntries(
      pairs.flatMap(([name = "", source = ""]) => {
        const value = getOwn(parameters, source);
        const schema = operation.parameters.find((each) => each.name === name)?.schema ?? true;
        return value === undefined ? [] : [[name, asParameter(value, schema, catalog.reader) ?? value]];
      }),
    );
  return {
    path: valuesOf(
      parameterNames(operation.path)
        .toReversed()
        .map((name, index) => [name, own[index]]),
    ),
    query: valuesOf([...new URLSearchParams(search)].map(([name, value]) => [name, parameterNames(value)[0]])),
  };
}
