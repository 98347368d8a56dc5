import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../../runtime/base/json.js";
import { type Dn, type Rdn, rdnOf } from "../directory/dn.js";
import {
  asFreeForm,
  asInvalid,
  type Attributes,
  childrenOf,
  type Csn,
  dnTextOf,
  isFreeForm,
  isValidRecord,
  locate,
  type Located,
  type Node,
} from "../directory/entry.js";
import type { Stamps, Transaction } from "../directory/transaction.js";
import { parseTime } from "../ldap/codec/csn.js";
import { parseDn } from "../ldap/codec/parse-dn.js";
import type { Attribute } from "../ldap/codec/value.js";
import { readFreeForm, storeFreeForm } from "../ldap/model/free-form.js";
import type { LdapModel } from "../ldap/model/ldap-model.js";
import { type Address, CollectionAddress, type ItemAddress } from "../resources/address.js";
import { storedAttributes } from "./stored-attributes.js";

export interface UpstreamEntry {
  uuid: string;
  dn: string;
  attributes: readonly Attribute[];
}

/** What the upstream says has happened, up to a position. */
export interface Batch {
  changed: UpstreamEntry[];
  deleted: Iterable<string>;
  position: Csn;
}

/** Keeps the local directory equal to the upstream's. Log positions are upstream CSNs, so cookies work on any replica. */
export class Replica {
  /** By UUID, with the `entryCSN` that the upstream last sent. */
  readonly known = new Map<string, { node: Node; entryCsn: string }>();
  readonly #warned = new Set<string>();
  /** What the upstream holds of a record, where the record alone does not tell. */
  readonly #originals = new WeakMap<Attributes, readonly Attribute[]>();

  constructor(
    private readonly model: LdapModel,
    private readonly warn: (message: string) => void,
  ) {}

  apply(batch: Batch): void {
    const { directory } = this.model.store;
    const isFirst = this.known.size === 0;
    const placed = new Map<UpstreamEntry, Node>();
    const deleted = [...batch.deleted];
    const steps = (transaction: Transaction): void => this.#perform(transaction, batch.changed, deleted, placed);
    const isOneChange =
      batch.changed.length + deleted.length === 1 && !batch.changed.some((entry) => this.#movesSubtree(entry));
    const count = isFirst || isOneChange ? 1 : directory.rehearse(steps).changes.length;
    directory.write(steps, isFirst ? () => batch.position : positionsFor(count, directory.log.head, batch.position));
    if (isFirst) directory.log.restartAt(batch.position);

    for (const uuid of deleted) this.known.delete(uuid);
    for (const [entry, node] of placed) {
      if (node.uuid !== entry.uuid) directory.adoptIdentity(entry.uuid);
      this.known.set(entry.uuid, { node, entryCsn: firstValue(entry, "entryCSN") });
    }
  }

  /** A refresh gives final states in no order, so an entry may find its place taken by one that has yet to leave. */
  #perform(
    transaction: Transaction,
    changed: UpstreamEntry[],
    deleted: string[],
    placed: Map<UpstreamEntry, Node>,
  ): void {
    const removeIfLeaf = (uuid: string): void => {
      const located = this.#locate(uuid);
      if (!located?.parent) return;
      for (const child of childrenOf(located))
        if (doomed.has(child.entry.node.uuid)) removeIfLeaf(child.entry.node.uuid);
      if (!located.entry.node.children?.size) transaction.remove(located);
    };
    const doomed = new Set(deleted);
    deleted.forEach(removeIfLeaf);
    const withDns = changed.flatMap((entry) => {
      const dn = this.model.parse(entry.dn);
      return dn ? [{ entry, dn }] : [];
    });
    for (const { entry, dn } of withDns.sort((a, b) => a.dn.length - b.dn.length)) {
      placed.set(entry, this.#place(transaction, entry, dn).entry.node);
    }
    deleted.forEach(removeIfLeaf);
  }

  #place(transaction: Transaction, entry: UpstreamEntry, dn: Dn): Located {
    const rdn = dn.at(-1);
    const parent = this.model.at(dn.slice(0, -1));
    const stamps = {
      uuid: entry.uuid,
      created: parseTime(firstValue(entry, "createTimestamp")) ?? 0,
      modified: parseTime(firstValue(entry, "entryCSN")),
    };
    if (!rdn) return transaction.modify(parent, this.#freeForm(entry.attributes), stamps);

    const occupant = this.model.store.directory.find(dn);
    if (occupant && occupant.entry.node.uuid !== entry.uuid) {
      this.#move(
        transaction,
        occupant,
        parent,
        rdnOf(["cn", occupant.entry.node.uuid]),
        asFreeForm({ objectClass: ["top"] }),
      );
    }
    const attributes = this.#decode(entry, parent);
    const existing = this.#locate(entry.uuid);
    if (!existing) return transaction.add(parent, rdn, attributes, stamps);
    const stays = existing.entry.parent === parent.entry.node && existing.entry.rdn.text === rdn.text;
    return stays
      ? transaction.modify(existing, attributes, stamps)
      : this.#move(transaction, existing, parent, rdn, attributes, stamps);
  }

  #movesSubtree({ uuid, dn }: UpstreamEntry): boolean {
    const located = this.#locate(uuid);
    return located !== undefined && Boolean(located.entry.node.children?.size) && dnTextOf(located) !== dn;
  }

  /**
   * The upstream tells only of the entry that moved, but those below it may enter or leave a collection. They travel as
   * free-form entries, so that no reader meets a record outside its collection.
   */
  #move(
    transaction: Transaction,
    target: Located,
    parent: Located,
    rdn: Rdn,
    attributes: Attributes,
    stamps?: Stamps,
  ): Located {
    const { tree } = this.model.store;
    const arrived = { entry: { ...target.entry, parent: parent.entry.node, rdn, attributes }, parent };
    const changesKind = !isSameKind(tree.addressOf(target), tree.addressOf(arrived));
    if (changesKind) this.#releaseRecords(transaction, target);
    const moved = transaction.relocate(target, parent, rdn, attributes, stamps);
    if (changesKind) this.#adoptRecords(transaction, moved);
    return moved;
  }

  #releaseRecords(transaction: Transaction, parent: Located): void {
    for (const child of childrenOf(parent)) {
      this.#releaseRecords(transaction, child);
      const { attributes } = child.entry;
      if (isFreeForm(attributes)) continue;
      const original = this.#originals.get(attributes);
      const freeForm = this.#freeForm(original ?? storedAttributes(child, this.model));
      transaction.modify(child, freeForm, stampsOf(child));
    }
  }

  #adoptRecords(transaction: Transaction, parent: Located): void {
    if (!this.model.store.tree.addressOf(parent)) return;
    for (const child of childrenOf(parent)) {
      const entry = {
        uuid: child.entry.node.uuid,
        dn: dnTextOf(child),
        attributes: readFreeForm(child.entry.attributes),
      };
      const attributes = this.#decode(entry, parent);
      const adopted = isFreeForm(attributes) ? child : transaction.modify(child, attributes, stampsOf(child));
      this.#adoptRecords(transaction, adopted);
    }
  }

  #decode(entry: UpstreamEntry, parent: Located): Attributes {
    const collection = this.model.store.tree.addressOf(parent);
    const item =
      collection instanceof CollectionAddress
        ? this.model.itemNamed(collection, parseDn(entry.dn)[0] ?? [])
        : undefined;
    if (!item) return this.#freeForm(entry.attributes);
    const record = this.#record(entry, item);
    const classes = entry.attributes.find(({ name }) => name === "objectClass");
    if (!isValidRecord(record) || !isDeepStrictEqual(classes, this.model.codecFor(item.resource).objectClass))
      this.#originals.set(record, entry.attributes);
    return record;
  }

  /** Anyone may write to the upstream, and one bad entry must not break its whole collection. */
  #record(entry: UpstreamEntry, { resource, id }: ItemAddress): Attributes {
    let record: Attributes = { [resource.collection.id.field]: id };
    try {
      const identity = resource.ids.fields(id);
      const others = entry.attributes.filter(({ name }) => !resource.ids.rdnAttributes.includes(name));
      record = { ...identity, ...this.model.codecFor(resource).decode(others), ...identity };
      resource.validate(record);
      return record;
    } catch (error) {
      const warning = `${entry.dn} upstream breaks the contract, so HTTP does not show it: ${messageOf(error)}`;
      if (!this.#warned.has(warning)) this.warn(warning);
      this.#warned.add(warning);
      return asInvalid(record);
    }
  }

  #freeForm(attributes: readonly Attribute[]): Attributes {
    return storeFreeForm(attributes.filter(({ name }) => !this.model.types.get(name).isOperational));
  }

  #locate(uuid: string): Located | undefined {
    const node = this.known.get(uuid)?.node;
    return node && locate(node);
  }
}

function isSameKind(a: Address | undefined, b: Address | undefined): boolean {
  return a?.resource === b?.resource && a instanceof CollectionAddress === b instanceof CollectionAddress;
}

function stampsOf({ entry }: Located): Stamps {
  return { created: entry.node.created, modified: entry.modified };
}

function firstValue({ attributes }: UpstreamEntry, wanted: string): string {
  return attributes.find(({ name }) => name === wanted)?.values[0]?.toString() ?? "";
}

/**
 * Positions for `count` changes, of which the last is `target`. The states on the way existed only here, so they start
 * at a random point, where no other replica will take their cookies for its own.
 */
function positionsFor(count: number, head: Csn, target: Csn): () => Csn {
  const room = Math.min(target - head - count, 2 ** 40);
  let [given, position] = [0, head + (room > 0 ? randomInt(room) : 0)];
  return () => (position = ++given === count ? Math.max(target, position + 1) : position + 1);
}
