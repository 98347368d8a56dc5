import { conform } from "../../common/sample/conform.js";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { Finder } from "../../mock/dialects/rest/records/finder.js";
import { Refusal } from "../../mock/state/directory/refusal.js";
import { readRecord } from "../../mock/state/fixtures/load-listings.js";
import { ItemAddress } from "../../mock/state/resources/address.js";
import type { RecordWriter } from "../../mock/state/resources/record-writer.js";
import { mapReferences, referencesIn } from "../../mock/state/resources/references.js";
import { Misfit } from "../../mock/state/resources/resource.js";
import { dumpState } from "../../mock/world/dump.js";
import { openBackend } from "../../mock/world/open-backend.js";
import type { Dump } from "../../mock/world/world-types.js";
import { InputError } from "../../common/input/input-error.js";
import { isObject, type JsonObject } from "../../runtime/base/json.js";
import type { Recorder } from "./recorder.js";
import { recordLimits, type SeenRecord } from "./seen-records.js";

const maxNotes = 20;
const plainSource = {
  data: undefined,
  spellingOf: () => undefined,
  errorAt: (_: unknown, cause: string) => new InputError(cause),
};

/** Puts the records into a mock's store and dumps that, so that the mock's own rules decide what will load. */
export async function buildFixtures({ tree, seen }: Recorder): Promise<{ fixtures: Dump; notes: string[] }> {
  const backend = await openBackend(tree, {});
  const finder = new Finder(backend.store);
  const notes = await backend.store.write((writer) =>
    new FixturesBuilder(writer, finder, seen.deleted).build(seen.all()),
  );
  const fixtures = dumpState(backend);
  backend.close();
  const hidden = notes.splice(maxNotes).length;
  if (hidden > 0) notes.push(`There are ${hidden} more such notes.`);
  if (seen.overflow > 0)
    notes.push(
      `Records were left out past the limit of ${recordLimits.records}, or ${recordLimits.characters / 2 ** 20} MB.`,
    );
  return { fixtures, notes };
}

class FixturesBuilder {
  readonly #notes: string[] = [];
  readonly #added: ItemAddress[] = [];
  readonly #reader: SchemaReader;

  constructor(
    private readonly writer: RecordWriter,
    private readonly finder: Finder,
    private readonly deleted: ReadonlySet<string>,
  ) {
    this.#reader = new SchemaReader(finder.store.tree.contract.schemas, "stored");
  }

  /** Gives a note on each record that is not quite as it was seen. */
  build(records: SeenRecord[]): string[] {
    // Parents come first, and a collection comes before those that only show its records too.
    const turnOf = ({ item }: SeenRecord): number =>
      2 * item.dn.length + Math.sign(this.finder.kinds.of(item).sources.length);
    const rankOf = ({ rank = Number.MAX_SAFE_INTEGER }: SeenRecord): number => rank;
    for (const { item, fields } of records.sort((a, b) => turnOf(a) - turnOf(b) || rankOf(a) - rankOf(b)))
      this.#attempt(item, () => this.#addSeen(item, fields));
    // The list grows as stand-ins are added.
    for (const item of this.#added) this.#attempt(item, () => this.#provideTargets(item));
    return this.#notes;
  }

  #addSeen(spelled: ItemAddress, fields: JsonObject): void {
    const item = this.finder.resolve(spelled.collection).item(spelled.id);
    const isShownAlready = this.finder.find(item.collection, item.id).length > 0;
    if (isShownAlready && !this.finder.store.isPlaceholder(item)) return;
    this.#provide(item.collection.parent, `${item.path} lies below it`);
    try {
      this.#add(item, fields);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.#add(item, this.#completed(item, fields));
      this.#notes.push(
        `${item.path} was changed to fit its schema: ${error.keyword === "required" ? error.message : `${error.field.join(".")} is invalid`}.`,
      );
    }
  }

  #provide(item: ItemAddress | undefined, reason: string): void {
    if (!item || this.finder.store.find(item)) return;
    this.#provide(item.collection.parent, reason);
    const [elsewhere] = this.finder.find(item.collection, item.id);
    this.#add(item, this.#completed(item, elsewhere?.located.entry.attributes ?? {}), !elsewhere);
    if (!elsewhere) this.#notes.push(`${item.path} was not seen, and is made up because ${reason}.`);
  }

  #add(item: ItemAddress, given: JsonObject, isMadeUp = false): void {
    const { resource, collection } = item;
    const { tree } = this.finder.store;
    const { fields } = readRecord(collection, { ...given, ...resource.ids.fields(item.id) }, [], plainSource, tree);
    const linked = mapReferences(resource, fields, (path, field) => {
      const target = /[?#]/.test(path) ? undefined : tree.parse(path);
      const allowed = resource.collection.references[field] ?? [];
      const fits =
        target instanceof ItemAddress && (allowed.length === 0 || allowed.includes(target.resource.collection.path));
      if (fits && !this.deleted.has(target.path)) return path;
      if (!fits && !isMadeUp) this.#notes.push(`${item.path} lacks a value of ${field}, which points at no record.`);
      return undefined;
    });
    this.writer.createUnlinked(item, linked);
    this.#added.push(item);
  }

  #completed({ resource, id, path }: ItemAddress, fields: JsonObject): JsonObject {
    const { record, segment } = resource.collection;
    const fitted = conform({ ...fields, ...resource.ids.fields(id) }, record, this.#reader, path, [segment]);
    return isObject(fitted) ? fitted : fields;
  }

  #provideTargets(item: ItemAddress): void {
    const { store } = this.finder;
    const { attributes } = store.get(item).entry;
    const targetAt = (path: string): ItemAddress => store.tree.parse(path) as ItemAddress;
    const targets = referencesIn(item.resource, attributes).map(({ path }) => targetAt(path));
    for (const target of targets) this.#attempt(target, () => this.#provide(target, `${item.path} refers to it`));
    if (targets.every((target) => store.find(target))) return;
    this.writer.replace(
      item,
      mapReferences(item.resource, attributes, (path) => store.find(targetAt(path)) && path),
    );
  }

  #attempt({ path }: ItemAddress, step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#notes.push(`${path} is left out: ${error.message}.`);
    }
  }
}
