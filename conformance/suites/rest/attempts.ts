import { wrap } from "../../../common/contract/envelope.js";
import { flawIn, sampleInput } from "../../../common/sample/sample-input.js";
import { sample } from "../../../common/sample/sample.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, isObject, mapValues, unwrap } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { isBytes } from "../../../runtime/wire/encode-body.js";
import { isSuccess, type Reply } from "../../wire/connection.js";
import type { Caller, Catalog } from "./caller.js";
import { idFields, keyFields, ownerFields, proseFields } from "./marks.js";
import { isId } from "./named-values.js";

/**
 * The forms of a valid request, in the order in which they are tried on a server that has rules which no schema shows.
 * `examples` has every field. `lean` has the required ones, with believable values, and the names, prose, password and flags.
 * `required` has the required ones alone, and `believable` has every field but the optional ids and lists.
 */
const attempts = ["examples", "lean", "required", "believable"] as const;
export type Attempt = (typeof attempts)[number];

export function inputFor(operation: Operation, attempt: Attempt, catalog: Catalog): AnyInput {
  const { reader } = catalog;
  const input = sampleInput(operation, reader, "examples", operation.name);
  const keys = catalog.requestKeys(operation);
  const fields = unwrap(input.body, keys);
  if (!isObject(fields) || isBytes(fields)) return input;
  if (attempt === "examples" && !Object.values(fields).some((value) => value instanceof Blob)) return input;
  const { properties = {}, required = [] } = catalog.fieldsSchema(operation, keys);
  const isWanted = (name: string, value: unknown): boolean => {
    if (attempt === "examples" || required.includes(name) || value instanceof Blob) return true;
    if (attempt === "believable") return !idFields.test(name) && !Array.isArray(value);
    const isUsual = [keyFields, proseFields, /password$/i].some((fields) => fields.test(name));
    return attempt === "lean" && (typeof value === "boolean" || isUsual);
  };
  const chosen = mapValues(filterKeys(fields, isWanted), (value, name) => {
    const schema = getOwn(properties, name);
    // Many servers go by a file's extension.
    if (value instanceof Blob) return new File([value], "sample.txt");
    // A believable name or id could be that of someone's record.
    const isNaming = [idFields, keyFields, ownerFields].some((fields) => fields.test(name));
    if (attempt === "examples" || isNaming || schema === undefined || !isId(value)) return value;
    const believable = sample(schema, reader, "varied", operation.name, [name]);
    const isEncoded =
      typeof believable === "string" && /base64/i.test(`${name} ${String(reader.flat(schema).description)}`);
    return isEncoded ? Buffer.from(believable).toString("base64") : believable;
  });
  return { ...input, body: wrap(chosen, keys, input.body) };
}

const refusals = [400, 404, 409, 412, 422, 500];

/** Sends each form of a request until the server takes one, which later checks then begin with. */
export async function untilAccepted<Sent extends { reply: Reply; isFinal?: boolean }>(
  caller: Caller,
  operation: Operation,
  send: (attempt: Attempt) => Promise<Sent>,
): Promise<Sent> {
  const { accepted } = caller.catalog;
  const formOf = (attempt: Attempt): string => toJson(caller.input(operation, {}, attempt).body ?? null);
  let attempt = accepted.get(operation.name) ?? "examples";
  let sent = await send(attempt);
  const tried = new Set([formOf(attempt)]);
  for (const next of attempts) {
    if (sent.isFinal || !refusals.includes(sent.reply.status)) break;
    if (tried.has(formOf(next)) || flawIn(caller.input(operation, {}, next), operation, caller.catalog.reader))
      continue;
    tried.add(formOf(next));
    sent = await send((attempt = next));
  }
  if (isSuccess(sent.reply.status)) accepted.set(operation.name, attempt);
  return sent;
}
