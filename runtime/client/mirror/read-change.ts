import { filterKeys, getOwn, isObject, type JsonObject, pointerKeys, pointerTo, unwrap } from "../../base/json.js";
import type { MirroredCollection } from "../../contract/client-contract.js";
import { type ChangeBinding, type ChangeKind, changeKinds, type Message } from "../../contract/contract.js";
import { fitsOutline } from "../../contract/outline.js";
import type { StreamEvent } from "../../contract/operation-types.js";
import { allFieldsOf, flatten, type NamedSchemas, refTo, type Schema } from "../../contract/schema.js";
import type { Origin } from "./origins.js";
import type { RemoteCollection } from "./remote-collection.js";

/** What a message says of one record. */
export interface Change {
  /** Each that it may be. */
  kinds: ChangeKind[];
  key: string | undefined;
  previousKey: string | undefined;
  /** The record's fields that it has. Undefined where it has only ids. */
  fields: JsonObject | undefined;
  /** Whether those are the whole record. */
  isWhole: boolean;
}

/** Undefined for an event that does not tell of the collection. */
export function readChange(
  { event, data, id }: StreamEvent,
  origin: Origin,
  remote: RemoteCollection,
): Change | undefined {
  const { schemas } = origin.client.contract;
  // A bare frame has no name, so the one that it was given is only the likeliest.
  const isNamed = id !== undefined || !("send" in origin.subscription);
  const named = origin.channel.messages.filter((message) => !isNamed || message.event === event);
  const possible = named.filter(
    ({ schemaName }) => named.length === 1 || fitsOutline(refTo(schemaName), data, schemas),
  );
  const readings = possible.flatMap((message) =>
    (message.bindings ?? [])
      .map((binding) => ({ message, binding, kinds: kindsIn(data, binding, remote.collection) }))
      .filter(({ kinds }) => kinds.length > 0),
  );
  const own = readings.filter(({ binding }) => binding.collection === remote.collection.path);
  const [first] = own;
  if (!first) return undefined;
  // Where it may be another collection's message, or an unbound one, only the server can say what happened.
  const isSure = own.length === readings.length && possible.every(({ bindings }) => bindings);
  const kinds = isSure ? own.flatMap((each) => each.kinds) : (["update", "delete"] satisfies ChangeKind[]);
  return { kinds, ...recordIn(data, first.message, first.binding, schemas, remote) };
}

function recordIn(
  data: unknown,
  { schemaName }: Message,
  binding: ChangeBinding,
  schemas: NamedSchemas,
  remote: RemoteCollection,
): Omit<Change, "kinds"> {
  const { collection } = remote;
  const sourced = Object.entries(binding.fields ?? {}).map(
    ([pointer, source]) => [source, unwrap(data, pointerKeys(pointer))] as const,
  );
  const bySource = new Map(sourced.filter(([, value]) => value !== undefined));

  const own = allFieldsOf(collection.record, schemas);
  const keys = binding.record === undefined ? undefined : pointerKeys(binding.record);
  const record = keys && unwrap(data, keys);
  const declared = allFieldsOf(
    keys?.reduce<Schema | undefined>((holder, key) => allFieldsOf(holder, schemas).get(key), refTo(schemaName)),
    schemas,
  );
  const scattered = [...bySource].flatMap(([source, value]) => {
    const name = source.replace(/^record\./, "");
    return name !== source && own.has(name) ? [[name, value] as const] : [];
  });
  // The record's own place may also hold fields of the envelope.
  const inPlace = isObject(record)
    ? filterKeys(record, (name) => own.size === 0 || own.has(name) || !declared.has(name))
    : {};
  const fields = { ...Object.fromEntries(scattered), ...inPlace };
  const hasEveryField = [...own].every(([name, field]) => declared.has(name) || flatten(field, schemas).writeOnly);
  const isExplained = (name: string): boolean =>
    [binding.fields, binding.kinds].some((places = {}) => `${binding.record}${pointerTo([name])}` in places);
  // A field that the record lacks may be one of its own in another spelling.
  const isAlike = [...declared.keys()].every((name) => own.size === 0 || own.has(name) || isExplained(name));
  const isWhole = isObject(record) && (declared.size === 0 || hasEveryField);
  return {
    key: remote.keyFor(bySource.get("id")) ?? remote.keyOf(fields),
    previousKey: remote.keyFor(bySource.get("previousId")) ?? remote.keyOf(bySource.get("previous")),
    fields:
      isWhole || (isAlike && Object.keys(fields).some((name) => name !== collection.id.field)) ? fields : undefined,
    isWhole,
  };
}

function kindsIn(
  data: unknown,
  { on, kinds = {} }: ChangeBinding,
  { operations, others = {} }: MirroredCollection,
): ChangeKind[] {
  const kindOf = (name: string): ChangeKind => {
    const role = getOwn(others, name)?.role ?? Object.entries(operations).find(([, each]) => each === name)?.[0];
    return (
      changeKinds.find((kind) => kind === name) ?? (role === "remove" ? "delete" : role === "create" ? role : "update")
    );
  };
  return on.map(kindOf).filter((kind) =>
    Object.entries(kinds).every(([pointer, values]) => {
      const told = pointer.startsWith("/") ? unwrap(data, pointerKeys(pointer)) : undefined;
      return told === undefined || values[kind] === undefined || told === values[kind];
    }),
  );
}
