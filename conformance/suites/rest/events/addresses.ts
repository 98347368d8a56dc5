import { valueAt } from "../../../../common/contract/field-path.js";
import type { JsonObject } from "../../../../runtime/base/json.js";
import { textOf } from "../../../../runtime/brokers/connection.js";
import type { ChangeBinding, ChangeKind, Collection } from "../../../../runtime/contract/contract.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { OwnRecord } from "../own-record.js";
import type { Tie } from "./feeds.js";

export type Sources = NonNullable<ChangeBinding["parameters"]>;

/** Where a record is, or is about to be. */
export interface Site {
  collection: Collection;
  above: unknown[];
  parent: OwnRecord | undefined;
  record?: OwnRecord;
  /** The fields that a record which is yet to be made will have. */
  references?: JsonObject;
}

export function siteOf(record: OwnRecord): Site {
  const { collection, above, parent } = record.origin;
  return { collection, above, parent, record };
}

/** The source of each parameter of the address. A watch has those of its listing. */
export function sourcesOf({ channel, binding }: Tie): Sources {
  const above = channel.stream?.watch ? parameterNames(binding.collection) : [];
  const listed = parameterNames(channel.address)
    .slice(0, above.length)
    .map((name, index) => [name, `path.${above[index] ?? ""}`] as const);
  return { ...Object.fromEntries(listed), ...binding.parameters };
}

/** A field in an address mostly holds the id of another record, which is a parent of sorts. */
export const needsParent = (source: Sources[string]): boolean => typeof source === "string" && source.includes(".");

export const needsRecord = (source: Sources[string]): boolean =>
  typeof source === "string" && !/^(path|parent)\./.test(source);

/** The text of a source. One that goes by the kind of change gives its first value, unless a kind is named. */
export function valueOf(source: Sources[string], site: Site, kind?: ChangeKind): string | undefined {
  if (typeof source !== "string") return kind ? source[kind] : Object.values(source)[0];
  const { collection, above, parent, record } = site;
  const [, holder = source, name = ""] = /^(\w+)\.(.*)$/s.exec(source) ?? [];
  const values: Record<string, unknown> = {
    id: record?.id,
    path: above[parameterNames(collection.path).indexOf(name)],
    parent: valueAt(parent?.state ?? {}, name),
    record: valueAt(record?.state ?? site.references ?? {}, name),
  };
  const value = values[holder];
  return value === undefined || value === null ? undefined : textOf(value);
}

export function addressOf(sources: Sources, site: Site): Record<string, string> {
  return Object.fromEntries(
    Object.entries(sources).flatMap(([name, source]) => {
      const value = valueOf(source, site);
      return value === undefined ? [] : [[name, value]];
    }),
  );
}
