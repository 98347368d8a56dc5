import { valuesIn } from "../../../common/contract/example-lines.js";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import type { Channel, Operation, StreamSwitch } from "../../../runtime/contract/contract.js";
import {
  essenceOf,
  eventStreamType,
  isJsonLinesType,
  mediaKindOf,
  successOf,
} from "../../../runtime/contract/media.js";
import { flatten, type Schema } from "../../../runtime/contract/schema.js";
import type { Findings } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { decideStream, readAnswerShape } from "./answer-shape.js";
import { messageOf, messagesOf, saysNothing } from "./read-messages.js";
import { guessSwitch, possibleSwitches } from "./stream-rules.js";

/** The schema that an operation gives its event stream. Undefined when it offers none. */
export function streamSchemaOf(operation: Operation): Schema | undefined {
  return Object.entries(successOf(operation).response?.content ?? {}).find(
    ([type]) => essenceOf(type) === eventStreamType,
  )?.[1];
}

/** The channels of the streams that only the OpenAPI document describes: one for SSE, and one for JSON lines. */
export function readStreams(operation: Operation, reading: Reading): Channel[] {
  const { registry, memberNames } = reading;
  const findings = reading.findings.ofOperation(operation);
  findings.stated(["stream"])?.allowKeys(["askedBy", "eventField", "events", "lastEvent", "endMarker"]);
  const eventSchema = streamSchemaOf(operation);
  const askedBy = readSwitch(operation, findings, reading);
  const lines = linesOf(operation, askedBy !== undefined && eventSchema === undefined, reading);

  const channelOf = (
    suffix: string,
    messagesFor: (name: string) => Channel["messages"],
    lineTypes?: LineTypes,
  ): Channel => {
    const name = memberNames.claim(`${operation.name}${suffix}`);
    const { path: address, summary } = operation;
    const stream = { operation: operation.name, selector: {}, lineTypes, askedBy };
    return { name, address, protocol: "http", summary, messages: messagesFor(name), actions: [], stream };
  };
  const channels: Channel[] = [];
  if (eventSchema !== undefined)
    channels.push(channelOf("Stream", (name) => messagesOf(eventSchema, name, registry, findings)));
  if (lines) {
    const { schema, examples, types } = lines;
    const messagesFor = (name: string): Channel["messages"] => [
      { ...messageOf("message", schema, name, registry), examples },
    ];
    channels.push(channelOf(channels.length > 0 ? "Lines" : "Stream", messagesFor, types));
  }
  readAnswerShape(channels, operation, findings, reading);
  return channels;
}

function readSwitch(operation: Operation, findings: Findings, { registry }: Reading): StreamSwitch | undefined {
  const types = Object.keys(successOf(operation).response?.content ?? {});
  const declaresStream = types.some((type) => essenceOf(type) === eventStreamType || isJsonLinesType(type));
  // A read that can be streamed repeats its JSON answer. A write's stream could be anything, so it must be declared.
  const mayStream = declaresStream || (operation.method === "GET" && types.some(isJson));
  if (!mayStream && !findings.stated(["stream", "askedBy"])) return undefined;
  const switches = possibleSwitches(operation, registry.finish());
  const guess = guessSwitch(
    declaresStream ? switches : new Map([...switches].filter(([key]) => key === "query.stream")),
  );
  const chosen = decideStream(findings, "askedBy", guess, (stated) => {
    const [text, known] = [stated.text(), [...switches.keys()]];
    const hint = didYouMean(text, known) || " Write body.NAME or query.NAME, with =VALUE for one value of an enum.";
    return switches.has(text) ? text : stated.fail(`"${text}" is no flag or choice of ${operation.name}.${hint}`);
  });
  return switches.get(chosen ?? "");
}

type LineTypes = [string, ...string[]];

const isJson = (type: string): boolean => mediaKindOf(type) === "json" && !type.includes("*");

/** Where `needsStream` and the lines are not declared or not described, they are those of the JSON answer. */
function linesOf(
  operation: Operation,
  needsStream: boolean,
  { registry }: Reading,
): { types: LineTypes; schema: Schema; examples?: unknown[] } | undefined {
  const { content = {}, examples = {} } = successOf(operation).response ?? {};
  const declared = Object.keys(content).filter(isJsonLinesType);
  const standIns = needsStream ? Object.keys(content).filter(isJson) : [];
  const [type, ...others] = declared.length > 0 ? declared : standIns;
  if (type === undefined) return undefined;
  const schemas = registry.finish();
  const source = [...declared, ...standIns].find((each) => !saysNothing(flatten(content[each], schemas)));
  if (source === undefined && !needsStream) return undefined;
  const whole = source === undefined ? { type: "object" } : (content[source] ?? true);
  const flat = flatten(whole, schemas);
  const values = Object.values(examples[type] ?? {}).flatMap(valuesIn);
  return {
    types: [type, ...others],
    schema: flat.type === "array" ? (flat.items ?? true) : whole,
    examples: values.length > 0 ? values : undefined,
  };
}
