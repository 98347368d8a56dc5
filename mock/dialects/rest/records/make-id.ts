import { valueAt } from "../../../../common/contract/field-path.js";
import { withoutSuffix } from "../../../../common/contract/roles.js";
import { wordsOf } from "../../../../common/contract/words.js";
import { sample } from "../../../../common/sample/sample.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import { ValueDecoder } from "../../../../runtime/wire/decode-value.js";
import type { Attributes } from "../../../state/directory/entry.js";
import type { CollectionAddress, ItemAddress } from "../../../state/resources/address.js";
import type { Finder } from "./finder.js";
import type { Kind } from "./kind.js";

/** What an id must fit beyond what its `Resource` demands: the field that shows it, and the URLs that take it. */
const furtherSchemasOf = memoizeByObject((kind: Kind): Schema[] => {
  const { id, aliases } = kind.collection;
  const shown = id.shownAt !== undefined && id.fullName === undefined ? kind.fields.at(id.shownAt)?.schema : undefined;
  const readers = aliases ? [] : [kind, ...kind.viewers.filter(({ idField }) => idField === kind.idField)];
  const inUrls = readers.flatMap((each) =>
    each.withRole("read").map(({ path, parameters }) => {
      const name = parameterNames(withoutSuffix(path))[parameterNames(each.collection.path).length];
      return parameters.find((parameter) => parameter.in === "path" && parameter.name === name)?.schema;
    }),
  );
  return [shown, ...inUrls].filter((schema) => schema !== undefined);
});

/** Makes ids that both the record's field and the item's path parameter allow. */
export class IdMaker {
  readonly #counters = new Map<Kind, number>();

  constructor(
    private readonly finder: Finder,
    private readonly reader: SchemaReader,
    private readonly seed: number,
  ) {}

  restart(): void {
    this.#counters.clear();
  }

  /** Undefined when no id fits, which means that the field was guessed wrongly. */
  next(collection: CollectionAddress, fields: Attributes): ItemAddress | undefined {
    const { resource } = collection;
    const kind = this.finder.kinds.of(collection);
    const further = furtherSchemasOf(kind);
    const decoder = new ValueDecoder(resource.schemas, "request");
    const fits = (id: string): boolean =>
      resource.allowsId(id) && further.every((schema) => this.reader.accepts(schema, decoder.decode(id, schema)));
    const title = resource.collection.slugFrom
      ?.map((name) => valueAt(fields, name))
      .find((text) => typeof text === "string");
    const slug = title !== undefined ? wordsOf(title).join("-").toLowerCase().slice(0, 80) : "";
    const isFree = (id: string): boolean => !this.finder.isTaken(collection, id);
    // `web-` asks for a suffix.
    if (slug !== "" && !title?.endsWith("-") && fits(slug) && isFree(slug)) return collection.item(slug);

    // Collections that are shown together count together.
    const counter = kind.viewers.find(({ idField }) => idField === kind.idField) ?? kind;
    // Fixtures may hold any number of the counter's ids, but a schema that allows none of ours must not loop for ever.
    for (let refused = 0; refused < 50;) {
      const count = (this.#counters.get(counter) ?? 0) + 1;
      this.#counters.set(counter, count);
      const made = (): string[] =>
        [resource.idSchema, resource.itemParameter, ...further].map((schema) =>
          String(sample(schema, this.reader, "random", `${this.seed} ${collection.path} ${count}`)),
        );
      const id = [slug === "" ? String(count) : `${slug}-${count}`].find(fits) ?? made().find(fits);
      if (id !== undefined && isFree(id)) return collection.item(id);
      if (id !== String(count)) refused++;
    }
    return undefined;
  }
}
