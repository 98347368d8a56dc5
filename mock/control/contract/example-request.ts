import { isTransportHeader, sampleInput } from "../../../common/sample/sample-input.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import type { components } from "../../../generated/control/types.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Operation, Parameter } from "../../../runtime/contract/contract.js";
import { eventStreamType, isStreamOnly } from "../../../runtime/contract/media.js";
import { matchAddress } from "../../../runtime/contract/messages.js";
import { decodeOnce, parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import { typesOf } from "../../../runtime/contract/schema.js";
import { withSwitch } from "../../../runtime/contract/stream-switch.js";
import { textOf } from "../../../runtime/wire/encode-parameter.js";
import type { ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import { bodyText, fitBody } from "./example-body.js";
import type { ExampleCredentials } from "./example-credentials.js";
import { existingRecords, offeredCount } from "./existing-records.js";
import type { RoleIn } from "./facts.js";

type Schemas = components["schemas"];

/** A request that the mock is likely to take, as it is now. */
export async function exampleRequest(
  operation: Operation,
  place: RoleIn | undefined,
  store: RecordStore,
  wish: { record?: string; listens?: boolean; seed?: number; credentials: ExampleCredentials },
): Promise<Schemas["ExampleRequest"]> {
  const { schemas, channels } = store.tree.contract;
  const reader = SchemaReader.for(schemas, "request");
  const records = recordsFor(operation, place, store);
  const record = records.find(({ path }) => path === wish.record) ?? records[0];
  const stream = channels.find((each) =>
    [each.stream?.operation, each.stream?.itemOperation].includes(operation.name),
  )?.stream;
  const isAlways = stream !== undefined && isStreamOnly(operation);
  const asked = isAlways || wish.listens ? stream : undefined;

  const sampled = sampleInput(operation, reader, "varied", `${operation.name} ${wish.seed ?? 0}`);
  const path = {
    ...sampled.path,
    ...pathValuesOf(memberOf(operation, place, store), operation),
    ...pathValuesOf(record, operation),
  };
  const body = fitBody(sampled.body, { operation, place, record, path, store, reader });
  const input = withSwitch({ query: sampled.query, body }, stream?.askedBy, asked ? "on" : "off");
  const values = {
    path,
    query: { ...input.query, ...asked?.selector, ...wish.credentials.query },
    header: sampled.headers ?? {},
    cookie: { ...sampled.httpCookies, ...wish.credentials.cookie },
  };
  const declared = operation.parameters.filter((parameter) => !isTransportHeader(parameter));
  const undeclared = (["path", "query", "cookie"] as const).flatMap((location) =>
    Object.keys(values[location])
      .filter((name) => !declared.some((each) => each.in === location && each.name === name))
      .map((name): Parameter => ({ name, in: location, schema: true })),
  );
  const { text, contentType } = (await bodyText(input.body, operation, schemas)) ?? {};
  return {
    parameters: [...declared, ...undeclared].map((parameter) =>
      exampleParameter(parameter, getOwn(values[parameter.in], parameter.name), reader),
    ),
    conditions: operation.conditions,
    headers: {
      ...(contentType && { "Content-Type": contentType }),
      ...(asked && { Accept: asked.lineTypes?.[0] ?? eventStreamType }),
      ...wish.credentials.header,
    },
    body: text,
    records: records.map((each) => each.path),
    record: record?.path,
    stream: stream && (isAlways ? "always" : asked ? "on" : "off"),
  };
}

/** Those of the deepest collection that the operation's path leads through, and that has any. */
function recordsFor({ path }: Operation, place: RoleIn | undefined, store: RecordStore): ItemAddress[] {
  const { resources, contract } = store.tree;
  const prefixes = ["", ...Object.values(contract.apis ?? {})];
  const [shape, count] = [shapeOf(path), parameterNames(path).length];
  const passed = resources.filter(
    ({ collection }) =>
      prefixes.some((prefix) => shape.startsWith(prefix + shapeOf(collection.itemPath))) ||
      (collection === place?.collection && parameterNames(collection.itemPath).length === count),
  );
  for (const resource of passed.reverse()) {
    const records = resource.collection.singleton === undefined ? existingRecords(resource, store) : [];
    if (records.length > 0) return records;
  }
  return [];
}

/** A record in the operation's own collection. It gives values to the parameters that name no record. */
function memberOf({ path }: Operation, place: RoleIn | undefined, store: RecordStore): ItemAddress | undefined {
  const resource = store.tree.resources.find(({ collection }) => collection === place?.collection);
  const isOnCollection = resource && parameterNames(resource.collection.path).length === parameterNames(path).length;
  return isOnCollection ? existingRecords(resource, store, 1)[0] : undefined;
}

/** By position, since two paths may call the same parameter differently. */
function pathValuesOf(record: ItemAddress | undefined, operation: Operation): Record<string, string> {
  if (!record) return {};
  const { itemPath } = record.resource.collection;
  const [matched = {}, names] = [matchAddress(itemPath, record.path), parameterNames(operation.path)];
  return Object.fromEntries(
    parameterNames(itemPath).flatMap((name, index) => {
      const [own, value] = [names[index], getOwn(matched, name)];
      return own === undefined || value === undefined ? [] : [[own, decodeOnce(value)]];
    }),
  );
}

function exampleParameter(parameter: Parameter, value: unknown, reader: SchemaReader): Schemas["ExampleParameter"] {
  const { name, required, style, explode, innerStyles, schema } = parameter;
  const type = typesOf(schema, reader.schemas).join(" or ");
  const choices = reader.flat(schema).enum ?? (type === "boolean" ? [true, false] : []);
  return {
    ...{ name, in: parameter.in, required, style, explode, innerStyles, type },
    choices: choices.slice(0, offeredCount).map(textOf),
    value: value === undefined ? undefined : style === "json" ? toJson(value) : textOf(value),
  };
}
