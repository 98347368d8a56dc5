import { valueAt } from "../../../../common/contract/field-path.js";
import type { Located } from "../../../state/directory/entry.js";
import { type CollectionAddress, ItemAddress } from "../../../state/resources/address.js";
import type { ListingQuery } from "../../../state/resources/listings.js";
import type { RecordStore } from "../../../state/resources/record-store.js";
import { holds } from "../listing/compare.js";
import { type Kind, type Kinds, kindsOf, parametersOf } from "./kind.js";
import { RecordIndex, type Stored } from "./record-index.js";
import { storedItem } from "./stored-address.js";

/** Finds the records that a URL means: by id or alias, in its collection or in one that it includes. */
export class Finder {
  readonly kinds: Kinds;
  readonly index: RecordIndex;

  constructor(readonly store: RecordStore) {
    this.kinds = kindsOf(store.tree);
    this.index = new RecordIndex(store);
  }

  /** Where a collection's records are stored, which is not always as the URL spells its parents. */
  resolve(spelled: CollectionAddress): CollectionAddress {
    if (!spelled.parent) return spelled;
    const above = this.resolve(spelled.parent.collection);
    const [found] = this.find(above, spelled.parent.id);
    const id = found?.located.entry.attributes[above.resource.collection.id.field] as string | number | undefined;
    return spelled.below(storedItem(above, String(id ?? spelled.parent.id)));
  }

  /** One record, with the copies that included collections have of it. The last one written comes first. */
  find(collection: CollectionAddress, name: string): Stored[] {
    const kind = this.kinds.of(collection);
    // Only an id that the schema allows is ever stored, so one that is found needs no check.
    let address = collection.item(name);
    let located = this.store.find(address);
    if (!located) located = this.store.find((address = storedItem(collection, name)));
    const own = located
      ? [{ address, located }]
      : kind.hasAliases
        ? this.index
            .named(kind, name)
            .filter((each) => each.address.collection.path === collection.path)
            .slice(0, 1)
        : [];
    if (kind.sources.length === 0) return own;
    const isCalledSo = ({ located: { entry } }: Stored): boolean =>
      valueAt(entry.attributes, kind.idField) === undefined || kind.namesOf(entry.attributes).includes(name);
    // The id that a create answered with is good here too, if these records have no other meaning for that field.
    const goesByOwnId = ({ fields, idField }: Kind): boolean => !kind.fields.at(idField) && !!fields.at(idField);
    const included = this.#included(collection, (source) =>
      this.index.named(source, name).filter((each) => goesByOwnId(source) || isCalledSo(each)),
    );
    return [...own, ...included].sort((a, b) => b.located.entry.csn - a.located.entry.csn);
  }

  /** Some of a collection's records, in some order. Use them before the next `await`. */
  async select<Rank>(collection: CollectionAddress, query: ListingQuery<Rank>): Promise<readonly Located[]> {
    const isAlone = this.kinds.of(collection).sources.every(({ kind }) => this.index.isEmpty(kind));
    if (isAlone) return this.store.listings.select(collection, query);
    return this.list(collection)
      .filter(query.matches)
      .map((located) => ({ located, rank: query.rankOf(located) }))
      .sort((a, b) => query.compare(a.rank, b.rank))
      .map(({ located }) => located);
  }

  /** In the order of their creation. */
  list(collection: CollectionAddress): Located[] {
    const kind = this.kinds.of(collection);
    const own = !collection.parent || this.store.find(collection.parent) ? [...this.store.list(collection)] : [];
    const included = this.#included(collection, (source) => this.index.all(source));
    if (included.length === 0) return own;
    const nameOf = ({ entry }: Located): string | undefined => kind.namesOf(entry.attributes)[0];
    const ownByName = new Map(own.map((located) => [nameOf(located), located]));
    const others = included.flatMap(({ located }) => {
      const copy = ownByName.get(nameOf(located));
      if (copy && copy.entry.csn < located.entry.csn) ownByName.set(nameOf(located), located);
      return copy ? [] : located;
    });
    return [...ownByName.values(), ...others].sort((a, b) => a.entry.node.created - b.entry.node.created);
  }

  /** Whether a new record cannot have the name, as another has it wherever the two would be shown together. */
  isTaken(collection: CollectionAddress, name: string): boolean {
    const kind = this.kinds.of(collection);
    if (this.store.directory.find(collection.item(name).dn)) return true;
    const related = [kind, ...kind.viewers].flatMap((each) =>
      each.sources.length > 0 ? [each, ...each.sources.map((source) => source.kind)] : [],
    );
    return [...(kind.hasAliases ? [kind] : []), ...related].some((each) => this.index.named(each, name).length > 0);
  }

  /** A deleted record that the collection may have shown by that name. */
  deleted(collection: CollectionAddress, name: string): Located | undefined {
    const kind = this.kinds.of(collection);
    return [kind, ...kind.sources.map((source) => source.kind)]
      .map((each) => this.index.deleted(each, name))
      .find(Boolean);
  }

  wasDeleted(item: ItemAddress): boolean {
    const { sources, hasAliases } = this.kinds.of(item);
    const hasOtherHomes = sources.length > 0 || (hasAliases && !item.collection.parent);
    return this.index.wasDeleted(item) || (hasOtherHomes && this.deleted(item.collection, item.id) !== undefined);
  }

  /** The records whose paths lie below a record's, though they are not stored there. */
  ownedBy(collection: CollectionAddress, { entry }: Located): ItemAddress[] {
    const kind = this.kinds.of(collection);
    const [above, names] = [parametersOf(collection), kind.namesOf(entry.attributes)];
    const below = (owner: Kind): Kind[] => owner.owned.flatMap((each) => [each, ...below(each)]);
    return below(kind).flatMap((each) =>
      this.index.all(each).flatMap(({ address }) => {
        const values = parametersOf(address.collection);
        return startsWith(values, above) && names.includes(values[above.length] ?? "") ? address : [];
      }),
    );
  }

  addressOf(located: Located): ItemAddress {
    const address = this.store.tree.addressOf(located);
    if (!(address instanceof ItemAddress)) throw new TypeError("The entry is not a record");
    return address;
  }

  #included(collection: CollectionAddress, candidatesIn: (source: Kind) => Stored[]): Stored[] {
    const { sources } = this.kinds.of(collection);
    const values = sources.length > 0 ? parametersOf(collection) : [];
    return sources.flatMap(({ kind, shared, by }) =>
      candidatesIn(kind).filter(
        ({ address, located }) =>
          (shared === 0 || startsWith(parametersOf(address.collection), values.slice(0, shared))) &&
          (by === undefined || holds(valueAt(located.entry.attributes, by), values.at(-1) ?? "")),
      ),
    );
  }
}

function startsWith(values: string[], start: string[]): boolean {
  return start.every((value, index) => value === values[index]);
}
