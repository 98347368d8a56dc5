import { valueAt, withoutValueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { fitValue } from "../../../../common/sample/conform.js";
import { sample } from "../../../../common/sample/sample.js";
import { SeededRandom } from "../../../../common/sample/seeded-random.js";
import { isObject, type JsonObject } from "../../../../runtime/base/json.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { Attributes } from "../../../state/directory/entry.js";
import { Refusal } from "../../../state/directory/refusal.js";
import { type CollectionAddress, collectionAddress, type ItemAddress } from "../../../state/resources/address.js";
import { RecordStore } from "../../../state/resources/record-store.js";
import type { RecordWriter } from "../../../state/resources/record-writer.js";
import { Finder } from "./finder.js";
import { type Kind, parametersOf } from "./kind.js";
import { IdMaker } from "./make-id.js";
import { RecordMaker } from "./record-maker.js";

/** Nested collections multiply, so they share this many records. Each still fills its first parent. */
const nestedBudget = 5000;
/** For a path parameter that no record stands behind. */
const anyParent = "example";

/** Gives each collection that has no records `count` believable ones, and returns a warning for each that it could not. */
export function populate(writer: RecordWriter, count: number, seed: number): string[] {
  // Its listeners must not outlast this write.
  const store = new RecordStore(writer.store.directory, writer.store.tree);
  try {
    return new Population(writer, new Finder(store), count, seed).grow();
  } finally {
    store.detach();
  }
}

class Population {
  readonly #maker: RecordMaker;
  readonly #ids: IdMaker;
  readonly #members = new Map<Kind, ItemAddress[]>();
  readonly #made: ItemAddress[] = [];
  readonly #warnings = new Map<Kind, string>();
  readonly #parentsEach: number;

  constructor(
    private readonly writer: RecordWriter,
    private readonly finder: Finder,
    private readonly count: number,
    private readonly seed: number,
  ) {
    this.#maker = new RecordMaker(finder, seed);
    this.#ids = new IdMaker(finder, this.#maker.reader, seed);
    const nested = finder.kinds.all.filter(({ collection }) => collection.path.includes("{"));
    this.#parentsEach = Math.max(Math.floor(nestedBudget / Math.max(nested.length, 1) / count), 1);
  }

  grow(): string[] {
    for (const kind of this.finder.kinds.all) this.#membersOf(kind);
    // Links may run in a circle, so they come once all records are there.
    for (const address of this.#made) this.#attempt(address, () => this.#link(address));
    return [...this.#warnings.values()];
  }

  #membersOf(kind: Kind): ItemAddress[] {
    let members = this.#members.get(kind);
    if (members) return members;
    this.#members.set(kind, (members = this.finder.index.all(kind).map(({ address }) => address)));
    const { collection, sources, fields } = kind;
    const isOnlyView = sources.length > 0 && kind.withRole("create").length === 0;
    if (members.length > 0 || isOnlyView || collection.isStateless || collection.singleton !== undefined)
      return members;
    if (fields.top.length === 0 && !collection.isStateful) return members;
    for (const place of this.#placesOf(kind))
      for (let index = 0; index < this.count; index++) members.push(...this.#add(kind, place, index));
    return members;
  }

  #placesOf(kind: Kind): CollectionAddress[] {
    const { resource, collection } = kind;
    const above = kind.owner ?? this.finder.kinds.at(collection.parent);
    const parents = above ? this.#shownBy(above).slice(0, this.#parentsEach) : [];
    const lists = parents.map((parent) => {
      const own = parametersOf(parent.collection).slice(0, parameterNames(above?.collection.path ?? "").length);
      const padding = parameterNames(above?.collection.path ?? "")
        .slice(own.length)
        .map(() => anyParent);
      return [...own, ...padding, above?.namesOf(this.#attributesOf(parent))[0] ?? parent.id];
    });
    const places = (above ? lists : [[]]).map((values) => {
      const all = parameterNames(collection.path).map((_, index) => values[index] ?? anyParent);
      return this.finder.resolve(collectionAddress(resource, all));
    });
    return places.filter(({ parent }) => !parent || this.finder.store.find(parent));
  }

  #shownBy(kind: Kind): ItemAddress[] {
    const own = this.#membersOf(kind);
    return own.length > 0 ? own : kind.sources.flatMap((source) => this.#membersOf(source.kind));
  }

  #add(kind: Kind, place: CollectionAddress, index: number): ItemAddress[] {
    const { collection, idField, resource } = kind;
    const made = sample(kind.schema, this.#maker.reader, "varied", `${this.seed} ${place.path} ${index}`, [
      collection.segment,
    ]);
    const isServers = (path: string): boolean => /random|url/i.test(collection.generated?.[path] ?? "");
    const dropped = [
      ...[collection.id.field, idField, ...Object.values(collection.parentFields ?? {})],
      ...Object.keys(collection.generated ?? {}).filter(isServers),
      ...resource.referenceFields,
      // Of a state that only a description lists, the first is the one value that is known.
      ...Object.entries(collection.initial ?? {}).flatMap(([path, value]) =>
        typeof value === "string" && !kind.fields.at(path)?.flat.enum ? path : [],
      ),
    ];
    const fields = dropped.reduce(withoutValueAt, isObject(made) ? made : {});
    const name =
      isObject(made) && !/id$/i.test(idField) && !collection.slugFrom && !collection.id.fullName
        ? valueAt(made, idField)
        : undefined;
    const names = typeof name === "string" && name !== "" ? [name, `${name}-${index + 1}`] : [];
    const chosen = names.find((each) => resource.allowsId(each) && !this.finder.isTaken(place, each));
    const address = chosen === undefined ? this.#ids.next(place, fields) : place.item(chosen);
    if (!address) return this.#warn(kind, `no ${idField} fits`);
    const isAdded = this.#attempt(address, () =>
      this.writer.createUnlinked(address, this.#maker.complete(address, fields)),
    );
    if (isAdded) this.#made.push(address);
    return isAdded ? [address] : [];
  }

  #link(address: ItemAddress): void {
    const kind = this.finder.kinds.of(address);
    const { links = {}, foreignKeys, references, parentFields = {} } = kind.collection;
    const random = new SeededRandom(`${this.seed} ${address.path}`);
    const before = this.#attributesOf(address);
    const above = parametersOf(address.collection);
    const anyPath = Object.entries(references).map(([field, [path = kind.collection.path]]) => [field, path] as const);
    let record: JsonObject = before;
    for (const [path, targetPath] of [...Object.entries({ ...links, ...foreignKeys }), ...anyPath]) {
      const [field, target] = [kind.fields.at(path), this.finder.kinds.at(targetPath)];
      if (!field || !target || Object.values(parentFields).includes(path)) continue;
      const all = this.#shownBy(target);
      const isNear = (each: ItemAddress): boolean =>
        parametersOf(each.collection).every((value, index) => value === (above[index] ?? value));
      const chosen = random.pick(target.collection.path.includes("{") ? all.filter(isNear) : all);
      if (!chosen) continue;
      const whole = this.#attributesOf(chosen);
      const isObjectOnly =
        !this.#maker.reader.accepts(field.flat.items ?? field.schema, chosen.id) &&
        kind.fields.below({ ...field, types: [], schema: field.flat.items ?? field.schema }).length > 0;
      const given = path in references ? chosen.path : isObjectOnly ? whole : (target.namesOf(whole)[0] ?? chosen.id);
      const listed = field.types.includes("array") ? [given] : given;
      const value = path in references ? listed : fitValue(listed, field.schema, this.#maker.shown, chosen.path);
      if (value !== undefined) record = withValueAt(record, path, value);
    }
    if (record !== before) this.writer.replace(address, record);
  }

  #attributesOf(address: ItemAddress): Attributes {
    return this.finder.store.get(address).entry.attributes;
  }

  #attempt(address: ItemAddress, write: () => unknown): boolean {
    try {
      write();
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#warn(this.finder.kinds.of(address), error.message);
      return false;
    }
  }

  #warn(kind: Kind, cause: string): [] {
    this.#warnings.set(kind, `warning: --populate could not make every record of ${kind.collection.path}: ${cause}.`);
    return [];
  }
}
