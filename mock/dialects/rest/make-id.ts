import { wordsOf } from "../../../common/contract/words.js";
import { sample } from "../../../common/sample/sample.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { CollectionAddress, ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Resource } from "../../state/resources/resource.js";

/** Makes ids that both the record's field and the item's path parameter allow. */
export class IdMaker {
  readonly #counters = new Map<Resource, number>();

  constructor(
    private readonly store: RecordStore,
    private readonly reader: SchemaReader,
    private readonly seed: number,
  ) {}

  restart(): void {
    this.#counters.clear();
  }

  /** Undefined when no id fits, which means that the field was guessed wrongly. */
  next(collection: CollectionAddress, fields: Attributes): ItemAddress | undefined {
    const { resource } = collection;
    const schemas = [resource.idSchema, resource.itemParameter];
    const title = resource.collection.slugFrom
      ?.map((name) => getOwn(fields, name))
      .find((text) => typeof text === "string");
    const slug = title !== undefined ? wordsOf(title).join("-").toLowerCase().slice(0, 80) : "";
    const isFree = (id: string): boolean => !this.store.directory.find(collection.item(id).dn);
    if (slug !== "" && resource.allowsId(slug) && isFree(slug)) return collection.item(slug);

    // Fixtures may hold any number of the counter's ids, but a schema that allows none of ours must not loop for ever.
    for (let refused = 0; refused < 50;) {
      const count = (this.#counters.get(resource) ?? 0) + 1;
      this.#counters.set(resource, count);
      const made = (): string[] =>
        schemas.map((schema) =>
          String(sample(schema, this.reader, "random", `${this.seed} ${collection.path} ${count}`)),
        );
      const id =
        [slug === "" ? String(count) : `${slug}-${count}`].find((each) => resource.allowsId(each)) ??
        made().find((each) => resource.allowsId(each));
      if (id !== undefined && isFree(id)) return collection.item(id);
      if (id !== String(count)) refused++;
    }
    return undefined;
  }
}
