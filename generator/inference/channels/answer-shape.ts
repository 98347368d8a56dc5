import { didYouMean } from "../../../common/input/did-you-mean.js";
import type { Channel, Message, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import {
  allFieldsOf,
  flatten,
  type NamedSchemas,
  refTo,
  type Schema,
  typesOf,
} from "../../../runtime/contract/schema.js";
import type { Cursor } from "../../documents/cursor.js";
import type { Findings, Guess } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { messageOf } from "./read-messages.js";
import { guessEndMarker, guessEventField, guessEventOrder, guessLastEvent, tagOf } from "./stream-rules.js";

/**
 * Adds how a whole answer goes to an operation's channels: its events in order, and what ends it. Only an answer that a
 * request switches on is guessed at, since any other event stream may well be a feed with no order and no end.
 */
export function readAnswerShape(channels: Channel[], operation: Operation, findings: Findings, reading: Reading): void {
  const schemas = reading.registry.finish();
  const [first] = channels;
  if (!first?.stream) return;
  const { stream, messages } = first;
  const isAnswer = stream.askedBy !== undefined;
  const { schemaName = "", examples = [] } = messages.at(-1) ?? {};
  const lastGuess = isAnswer ? guessLastEvent(refTo(schemaName), examples, schemas) : undefined;
  const lastEvent = decideStream(findings, "lastEvent", lastGuess, (stated) => stated.object());
  for (const channel of channels) if (channel.stream && lastEvent) channel.stream.lastEvent = lastEvent;
  if (stream.lineTypes) return;

  stream.sequence = readSequence(first, isAnswer, findings, reading);
  // Where data may be text, the marker is an event like any other.
  const takesText = messages.some((each) => typesOf(refTo(each.schemaName), schemas).includes("string"));
  const markerGuess = isAnswer && !takesText ? guessEndMarker(proseOf(operation, findings, schemas)) : undefined;
  stream.endMarker = decideStream(findings, "endMarker", markerGuess, (stated) => stated.text());
}

/** Decides a key under `stream` in `x-livespec`, where `false` takes a guess away. */
export function decideStream<Value>(
  findings: Findings,
  key: string,
  guess: Guess<Value> | undefined,
  read: (stated: Cursor) => Value,
): Value | undefined {
  const value = findings.decide<Value | false>(
    ["stream", key],
    guess,
    (stated) => stated.value !== false && read(stated),
  );
  return value === false ? undefined : value;
}

function readSequence(
  { name, messages }: Channel,
  isAnswer: boolean,
  findings: Findings,
  { registry }: Reading,
): Message[] | undefined {
  const schemas = registry.finish();
  const [only] = messages.length === 1 && messages[0]?.event === "message" ? messages : [];
  const kinds = only ? kindsOf(refTo(only.schemaName), schemas) : [];
  const readField = (stated: Cursor): string =>
    kinds.some((kind) => tagOf(kind, stated.text(), schemas) !== undefined)
      ? stated.text()
      : stated.fail(`"${stated.text()}" is not a field that tells the kinds of this stream's data apart.`);
  const fieldGuess = isAnswer ? guessEventField(kinds, schemas) : undefined;
  const field = decideStream(findings, "eventField", fieldGuess, readField);
  const payloads = new Map(
    field === undefined
      ? messages.map(({ event, schemaName }) => [event, refTo(schemaName)] as const)
      : kinds.flatMap((kind) => {
          const tag = tagOf(kind, field, schemas);
          return tag === undefined ? [] : [[tag, kind] as const];
        }),
  );
  const known = [...payloads.keys()];
  const readName = (stated: Cursor): string =>
    payloads.has(stated.text())
      ? stated.text()
      : stated.fail(`"${stated.text()}" is not an event of this stream.${didYouMean(stated.text(), known)}`);
  const order = decideStream(
    findings,
    "events",
    isAnswer || field !== undefined ? guessEventOrder(known) : undefined,
    (stated) => stated.items().map(readName),
  );
  return order?.map((event) => messageOf(event, payloads.get(event) ?? true, name, registry));
}

/** The branches of a union, each with what they all share. */
function kindsOf(schema: Schema, schemas: NamedSchemas): Schema[] {
  const { oneOf, anyOf, properties, required } = flatten(schema, schemas);
  return (oneOf ?? anyOf ?? []).map((branch) =>
    properties ? { allOf: [{ properties, required: required ?? [] }, branch] } : branch,
  );
}

/** The operation as it is written, and its body's fields two levels deep, where options for the stream are described. */
function proseOf({ body }: Operation, { holders }: Findings, schemas: NamedSchemas): string {
  const fieldsIn = (schema: Schema | undefined): Schema[] => [...allFieldsOf(schema, schemas).values()];
  const fields = fieldsIn(preferredSchema(body?.content)).flatMap((field) => [field, ...fieldsIn(field)]);
  return JSON.stringify([holders.map(({ value }) => value), fields.map((field) => flatten(field, schemas))]);
}
