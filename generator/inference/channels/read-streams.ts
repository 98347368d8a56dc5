import type { Channel, Message, Operation } from "../../../runtime/contract/contract.js";
import { essenceOf, eventStreamType, successOf } from "../../../runtime/contract/media.js";
import { flatten, refName, type Schema, type SchemaObject } from "../../../runtime/contract/schema.js";
import type { SchemaRegistry } from "../../documents/schema-registry.js";
import type { Findings } from "../../model/findings.js";
import { typeName } from "../../model/names.js";
import type { Reading } from "../../model/reading.js";

const sseFields = ["data", "event", "id", "retry"];

/** The schema that an operation gives its event stream. Undefined when it offers none. */
export function streamSchemaOf(operation: Operation): Schema | undefined {
  return Object.entries(successOf(operation).response?.content ?? {}).find(
    ([type]) => essenceOf(type) === eventStreamType,
  )?.[1];
}

/** The channel of a stream that only the OpenAPI document describes. */
export function channelOfOperation(operation: Operation, reading: Reading): Channel {
  const name = reading.memberNames.claim(`${operation.name}Stream`);
  return {
    name,
    address: operation.path,
    protocol: "http",
    summary: operation.summary,
    messages: messagesOf(
      streamSchemaOf(operation) ?? true,
      name,
      reading.registry,
      reading.findings.ofOperation(operation),
    ),
    actions: [],
    stream: { operation: operation.name, selector: {} },
  };
}

/** A schema describes either whole events, with `data` and `event` as its fields, or just their data. */
function messagesOf(schema: Schema, channelName: string, registry: SchemaRegistry, findings: Findings): Message[] {
  const schemas = registry.finish();
  const named = (event: string, payload: Schema): Message => {
    const ref = typeof payload === "object" && Object.keys(payload).length === 1 ? payload.$ref : undefined;
    return {
      event,
      schemaName: ref === undefined ? registry.add(typeName(`${channelName} ${event}`), payload) : refName(ref),
    };
  };
  const whole = flatten(schema, schemas);
  if (whole.type === "array" && whole.items !== undefined)
    return messagesOf(whole.items, channelName, registry, findings);
  const { oneOf, anyOf, ...common } = whole;
  const kinds = (oneOf ?? anyOf ?? [true]).map((branch) => flatten({ allOf: [common, branch] }, schemas));
  const isEvent = ({ properties = {} }: SchemaObject): boolean =>
    "data" in properties && Object.keys(properties).every((field) => sseFields.includes(field));
  const guess = kinds.every(isEvent)
    ? { value: "event", reason: "its fields are those of a Server-Sent Event, data among them" }
    : { value: "data", reason: "its fields are not those of a Server-Sent Event" };
  if (findings.decide(["streamSchema"], guess, (stated) => stated.oneOf(["event", "data"])) === "data") {
    const saysNothing =
      !["properties", "oneOf", "anyOf", "enum"].some((keyword) => keyword in whole) &&
      (whole.type ?? "string") === "string";
    return [named("message", saysNothing ? { type: "string" } : schema)];
  }
  return kinds.flatMap(({ properties = {} }) => {
    const [event, data] = [flatten(properties.event, schemas), flatten(properties.data, schemas)];
    const isJson = typeof data.contentMediaType === "string" && data.contentMediaType.includes("json");
    const payload = (data.contentSchema as Schema | undefined) ?? (isJson ? {} : (properties.data ?? true));
    return ("const" in event ? [event.const] : (event.enum ?? ["message"])).map((name) => named(String(name), payload));
  });
}
