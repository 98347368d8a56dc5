import { schemaInside } from "../../../../common/contract/envelope.js";
import { keysOf } from "../../../../common/contract/field-path.js";
import { messagesNamed } from "../../../../common/events/messages-named.js";
import { isObject, pointerKeys, unwrap } from "../../../../runtime/base/json.js";
import { textOf } from "../../../../runtime/brokers/connection.js";
import type { ChangeBinding, ChangeKind, Channel, Contract, Message } from "../../../../runtime/contract/contract.js";
import { payloadSchemaOf } from "../../../../runtime/contract/messages.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import { factsOf } from "../../../../runtime/contract/schema-facts.js";
import { bears } from "../../../runner/claim.js";
import { parseJson } from "../../../wire/contract-judge.js";
import type { WireEvent } from "../../../wire/listener.js";
import type { OwnRecord } from "../own-record.js";
import { siteOf, valueOf } from "./addresses.js";
import type { Feed, Tie } from "./feeds.js";
import { headerIn, payloadFlaw } from "./payloads.js";

/** One thing that an event may be. Without a name on the wire, there are often several. */
export interface Meaning {
  channel: Channel;
  message: Message;
  binding: ChangeBinding | undefined;
  /** The kinds of change that its fields or headers tell, if they tell any. */
  kinds: string[] | undefined;
  flaw: string | undefined;
  /** How many of the payload's fields the message does not declare. */
  strays: number;
}

export interface Heard extends WireEvent {
  /** When it came, on the clock of the check's writes. */
  at: number;
  data: unknown;
  meanings: Meaning[];
}

/** Two documents may spell a field in different case styles. */
export const plainName = (name: string): string => name.replace(/[-_]/g, "").toLowerCase();

export function recognise(event: WireEvent, at: number, feed: Feed, contract: Contract): Heard {
  const data = parseJson(event.text) ?? event.text;
  const all = (event.channels ?? feed.channels).flatMap((channel) =>
    messagesNamed(channel, event.name).flatMap((message): Meaning[] => {
      const flaw = payloadFlaw(contract, message, event.text);
      const declared = namesIn(payloadSchemaOf(message), contract);
      const strays = Object.keys(isObject(data) ? data : {}).filter((key) => !declared.includes(plainName(key))).length;
      return (message.bindings ?? [undefined])
        .map((binding) => ({ channel, message, binding, kinds: kindsTold(binding, event, data), flaw, strays }))
        .filter(({ kinds }) => kinds?.length !== 0);
    }),
  );
  const meanings = all.filter(
    ({ flaw, strays }) =>
      flaw === undefined || !all.some((other) => other.flaw === undefined && other.strays <= strays),
  );
  return { ...event, at, data, meanings };
}

function kindsTold(binding: ChangeBinding | undefined, { headers }: WireEvent, data: unknown): string[] | undefined {
  for (const [place, values] of Object.entries(binding?.kinds ?? {})) {
    const told = place.startsWith("/") ? unwrap(data, pointerKeys(place)) : headerIn(headers, place);
    if (told !== undefined)
      return Object.keys(values).filter((kind) => textOf(values[kind as ChangeKind]) === textOf(told));
  }
  return undefined;
}

function namesIn(schema: Schema | undefined, { schemas }: Contract): string[] {
  const { flat, branches } = factsOf(schema, schemas);
  const forms = [flat, ...branches.map((branch) => factsOf(branch, schemas).flat)];
  return forms.flatMap(({ properties = {} }) => Object.keys(properties).map(plainName));
}

/** Whether a message has a place for a field of the record. */
export function showsField({ message, binding }: Tie, field: string, contract: Contract): boolean {
  if (Object.values(binding.fields ?? {}).includes(`record.${field}`)) return true;
  if (binding.record === undefined) return false;
  const names = namesIn(
    schemaInside(payloadSchemaOf(message), pointerKeys(binding.record), contract.schemas),
    contract,
  );
  return names.length === 0 || names.includes(plainName(keysOf(field)[0] ?? ""));
}

/** What an event says that a field of the record is. */
export function fieldIn({ data }: Heard, { record, fields = {} }: ChangeBinding, field: string): unknown {
  const pointer = Object.keys(fields).find((each) => fields[each] === `record.${field}`);
  if (pointer !== undefined) return unwrap(data, pointerKeys(pointer));
  if (record === undefined) return undefined;
  // A field with a source of its own is not the record's, whatever its name.
  if (Object.hasOwn(fields, `${record}/${field}`)) return undefined;
  return keysOf(field).reduce<unknown>(
    (holder, key) =>
      Object.entries(isObject(holder) ? holder : {}).find(([name]) => plainName(name) === plainName(key))?.[1],
    unwrap(data, pointerKeys(record)),
  );
}

/** The values that an event gives for a source, in its payload, its headers and its address. */
function sourcesIn({ data, headers, parameters = {} }: Heard, binding: ChangeBinding): [string, unknown][] {
  const found: [unknown, unknown][] = [
    ...Object.entries(binding.fields ?? {}).map(([at, source]): [unknown, unknown] => [
      source,
      unwrap(data, pointerKeys(at)),
    ]),
    ...Object.entries(binding.headers ?? {}).map(([name, source]): [unknown, unknown] => [
      source,
      headerIn(headers, name),
    ]),
    ...Object.entries(binding.parameters ?? {}).map(([name, source]): [unknown, unknown] => [source, parameters[name]]),
  ];
  return found.filter((pair): pair is [string, unknown] => typeof pair[0] === "string" && pair[1] !== undefined);
}

/** Whether the events of a binding could be told from those of other records. */
export function canTell(tie: Tie, { origin: { collection, marks } }: OwnRecord, contract: Contract): boolean {
  const { fields, parameters } = tie.binding;
  const sources = Object.values({ ...fields, ...parameters });
  const names = [collection.id.shownAt ?? collection.id.field, ...Object.keys(marks)];
  return sources.includes("id") || sources.includes("url") || names.some((name) => showsField(tie, name, contract));
}

/** A shorter id may be that of a record below another parent too. */
const uniqueIdLength = 8;

/**
 * Whether an event tells of a record. `maybe` is for one that could as well be of another collection or parent: it may
 * stand for a write's event, but is evidence of no fault. `isOwnAddress`: it came to an address of the record's own.
 */
export function tellsOf(event: Heard, record: OwnRecord, isOwnAddress: boolean): "surely" | "maybe" | undefined {
  const { collection, above, token, marks } = record.origin;
  const isOurs = ({ binding }: Meaning): boolean => binding?.collection === collection.path;
  const least = Math.min(...event.meanings.map(({ strays }) => strays));
  const isPlain = event.meanings.every((meaning) => meaning.strays > least || isOurs(meaning));
  const verdicts = event.meanings.filter(isOurs).map(({ binding = { collection: "", on: [] } }) => {
    if (bears(event.text, token)) return "surely";
    const hasOtherMark = Object.entries(marks).some(([name, mark]) => {
      const shown = fieldIn(event, binding, name);
      return typeof mark === "string" && typeof shown === "string" && shown !== "" && shown !== mark;
    });
    const sources = sourcesIn(event, binding);
    const idField = collection.id.shownAt ?? collection.id.field;
    const [, url] = sources.find(([source]) => source === "url") ?? [];
    const id = fieldIn(event, binding, idField) ?? sources.find(([source]) => source === "id")?.[1];
    if (hasOtherMark) return undefined;
    if (id === undefined && typeof url === "string") return url.endsWith(record.path) ? "surely" : undefined;
    if (id === undefined)
      return isOwnAddress && Object.values(binding.parameters ?? {}).includes("id") ? "maybe" : undefined;
    if (![record.id, record.address].some((own) => textOf(own) === textOf(id))) return undefined;
    if (above.length === 0 || textOf(id).length >= uniqueIdLength) return "surely";
    const parents = sources.filter(([source]) => source.startsWith("path."));
    if (parents.some(([source, value]) => valueOf(source as `path.${string}`, siteOf(record)) !== textOf(value)))
      return undefined;
    return isOwnAddress || parents.length > 0 ? "surely" : "maybe";
  });
  if (isPlain && verdicts.includes("surely")) return "surely";
  return verdicts.some(Boolean) ? "maybe" : undefined;
}

/** What an event says, less what may differ when the server sends it again. */
export function gistOf({ name, address, data, meanings }: Heard): string {
  const copy = structuredClone(data);
  for (const [pointer, source] of meanings.flatMap(({ binding }) => Object.entries(binding?.fields ?? {}))) {
    const keys = pointerKeys(pointer);
    const holder = unwrap(copy, keys.slice(0, -1));
    if (["time", "messageId", "sequence"].includes(source) && isObject(holder)) holder[keys.at(-1) ?? ""] = null;
  }
  return textOf([name ?? "", address ?? "", copy]);
}
