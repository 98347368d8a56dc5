import { type Kind, type Kinds, parametersOf } from "../../mock/dialects/rest/records/kind.js";
import type { CollectionAddress, ItemAddress } from "../../mock/state/resources/address.js";
import { toJson } from "../../runtime/base/exact-json.js";
import type { JsonObject } from "../../runtime/base/json.js";

export interface SeenRecord {
  /** As the URL spelled its parents. */
  item: ItemAddress;
  fields: JsonObject;
  /** Its place in the upstream's own order, once a plain listing has shown it. */
  rank?: number;
  size: number;
}

export const recordLimits = { records: 100_000, characters: 100 * 2 ** 20 };

/** The latest state of each record that went through the proxy. */
export class SeenRecords {
  /** How often a record was left out for the limits. */
  overflow = 0;
  /** The paths of those that were seen and then deleted. */
  readonly deleted = new Set<string>();
  readonly #collections = new Map<string, { address: CollectionAddress; records: Map<string, SeenRecord> }>();
  #count = 0;
  #size = 0;

  constructor(private readonly kinds: Kinds) {}

  all(): SeenRecord[] {
    return [...this.#collections.values()].flatMap(({ records }) => [...records.values()]);
  }

  /** By its id, or by any other name that a URL may give it. */
  find(collection: CollectionAddress, name: string): SeenRecord | undefined {
    const kind = this.kinds.of(collection);
    const records = this.#collections.get(collection.path)?.records;
    const byId = records?.get(collection.item(name).id);
    if (byId ?? !kind.hasAliases) return byId;
    return [...(records?.values() ?? [])].find(({ fields }) => kind.namesOf(fields).includes(name));
  }

  at({ collection, id }: ItemAddress): SeenRecord | undefined {
    return this.#collections.get(collection.path)?.records.get(id);
  }

  put(item: ItemAddress, fields: JsonObject, rank?: number): void {
    const earlier = this.at(item);
    const size = toJson(fields).length;
    const [count, total] = [this.#count + (earlier ? 0 : 1), this.#size + size - (earlier?.size ?? 0)];
    if (count > recordLimits.records || total > recordLimits.characters) {
      this.overflow++;
      return;
    }
    [this.#count, this.#size] = [count, total];
    const { collection: address } = item;
    const held = this.#collections.get(address.path) ?? { address, records: new Map<string, SeenRecord>() };
    this.#collections.set(address.path, held);
    held.records.set(item.id, { item, fields, size, rank: earlier?.rank ?? rank });
    this.deleted.delete(item.path);
  }

  /** Forgets a record, its copies in the collections that show it too, and all that lies below them. */
  remove(collection: CollectionAddress, name: string): void {
    const kind = this.kinds.of(collection);
    const twins = [...this.#collections.values()].filter(({ address }) => this.#showSameRecords(collection, address));
    const found = [collection, ...twins.map(({ address }) => address)].flatMap((each) => this.find(each, name) ?? []);
    const paths = [
      collection.item(name).path,
      ...found.flatMap(({ item, fields }) =>
        [item.id, ...kind.namesOf(fields)].map((id) => item.collection.item(id).path),
      ),
    ];
    for (const record of found) this.#forget(record);
    for (const [path, { records }] of this.#collections) {
      if (paths.some((above) => path.startsWith(`${above}/`)))
        for (const record of records.values()) this.#forget(record);
      if (records.size === 0) this.#collections.delete(path);
    }
  }

  #showSameRecords(one: CollectionAddress, other: CollectionAddress): boolean {
    const includes = (viewer: Kind, source: Kind): number | undefined =>
      viewer.sources.find(({ kind }) => kind === source)?.shared;
    const [a, b] = [this.kinds.of(one), this.kinds.of(other)];
    const shared = includes(a, b) ?? includes(b, a);
    const start = (address: CollectionAddress): string => JSON.stringify(parametersOf(address).slice(0, shared));
    return shared !== undefined && start(one) === start(other);
  }

  #forget({ item, size }: SeenRecord): void {
    if (!this.#collections.get(item.collection.path)?.records.delete(item.id)) return;
    this.#count--;
    this.#size -= size;
    if (this.deleted.size < recordLimits.records) this.deleted.add(item.path);
  }
}
