import type { Message } from "../../../runtime/contract/contract.js";
import { flatten, refName, type Schema, type SchemaObject } from "../../../runtime/contract/schema.js";
import type { SchemaRegistry } from "../../documents/schema-registry.js";
import type { Findings } from "../../model/findings.js";
import { typeName } from "../../model/names.js";

const sseFields = ["data", "event", "id", "retry"];

export function messageOf(event: string, payload: Schema, channelName: string, registry: SchemaRegistry): Message {
  const ref = typeof payload === "object" && Object.keys(payload).length === 1 ? payload.$ref : undefined;
  return {
    event,
    schemaName: ref === undefined ? registry.add(typeName(`${channelName} ${event}`), payload) : refName(ref),
  };
}

/** Whether a stream's schema is only a placeholder for its text. */
export function saysNothing(flat: SchemaObject): boolean {
  return !["properties", "oneOf", "anyOf", "enum"].some((key) => key in flat) && (flat.type ?? "string") === "string";
}

/** A schema describes either whole events, with `data` and `event` as its fields, or just their data. */
export function messagesOf(
  schema: Schema,
  channelName: string,
  registry: SchemaRegistry,
  findings: Findings,
): Message[] {
  const schemas = registry.finish();
  const named = (event: string, payload: Schema): Message => messageOf(event, payload, channelName, registry);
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
    return [named("message", saysNothing(whole) ? { type: "string" } : schema)];
  }
  return kinds.flatMap(({ properties = {} }) => {
    const [event, data] = [flatten(properties.event, schemas), flatten(properties.data, schemas)];
    const isJson = typeof data.contentMediaType === "string" && data.contentMediaType.includes("json");
    const payload = (data.contentSchema as Schema | undefined) ?? (isJson ? {} : (properties.data ?? true));
    return ("const" in event ? [event.const] : (event.enum ?? ["message"])).map((name) => named(String(name), payload));
  });
}
