import { keysOf, valueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { exampleOf, type Field, isNumeric } from "../../../../common/contract/record-fields.js";
import { conform, fitValue } from "../../../../common/sample/conform.js";
import { sample } from "../../../../common/sample/sample.js";
import { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { getOwn, isObject, type JsonObject, merged } from "../../../../runtime/base/json.js";
import type { FieldPath, Generated } from "../../../../runtime/contract/contract.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import { factsOf } from "../../../../runtime/contract/schema-facts.js";
import { ValueDecoder } from "../../../../runtime/wire/decode-value.js";
import type { Attributes } from "../../../state/directory/entry.js";
import { collectionAddress, type ItemAddress } from "../../../state/resources/address.js";
import { textOf } from "../listing/compare.js";
import type { Finder } from "./finder.js";
import { type Kind, parametersOf } from "./kind.js";

/** A record's own URL is stored with this origin, and shown with that of the request. */
export const storedOrigin = "http://localhost";

export const isUrl = (how: Generated | undefined): boolean => how === "url" || how === "childUrl";

export interface Circumstances {
  /** The values of the collection's path parameters, as the URL spells them. */
  values?: string[];
  /** The account that makes the request. */
  caller?: Attributes;
  /** Absent for a new record. */
  previous?: Attributes;
}

/** Adds to a record's given fields all that a server would. */
export class RecordMaker {
  readonly reader: SchemaReader;
  readonly shown: SchemaReader;

  constructor(
    private readonly finder: Finder,
    private readonly seed: number,
  ) {
    const { schemas } = finder.store.tree.contract;
    this.reader = SchemaReader.for(schemas, "stored");
    this.shown = SchemaReader.for(schemas, "response");
  }

  complete(address: ItemAddress, given: Attributes, circumstances: Circumstances = {}): Attributes {
    const { values = parametersOf(address.collection), caller, previous } = circumstances;
    const kind = this.finder.kinds.of(address);
    const { collection, fields, resource } = kind;
    const seed = `${this.seed} ${address.path}`;
    let record: JsonObject = merged(given, resource.ids.fields(address.id));
    const offer = (path: FieldPath, make: () => unknown): void => {
      if (valueAt(record, path) !== undefined) return;
      const [first = "", ...below] = keysOf(path);
      const value = below.length === 0 || isObject(getOwn(record, first) ?? {}) ? make() : undefined;
      if (value !== undefined) record = withValueAt(record, path, value);
    };

    if (kind.hasAliases && (collection.id.shownAt ?? collection.id.fullName) !== undefined) {
      const kept = collection.id.shownAt === undefined ? undefined : previous && valueAt(previous, kind.idField);
      const shown = kept ?? kind.fullNameOf(address) ?? this.#decoded(address.id, fields.at(kind.idField));
      record = withValueAt(record, kind.idField, shown);
    }
    for (const [path, value] of this.parentIds(kind, values))
      offer(path, () => (previous ? valueAt(previous, path) : value));
    const generated = Object.entries(collection.generated ?? {});
    // A URL may be made of what is generated.
    for (const [path, how] of generated.toSorted(([, a], [, b]) => Number(isUrl(a)) - Number(isUrl(b))))
      offer(
        path,
        () =>
          (previous && valueAt(previous, path)) ??
          this.#generate(how, fields.at(path), { kind, values, caller, record, seed: `${seed} ${path}` }),
      );
    for (const [path, value] of previous ? [] : Object.entries(collection.initial ?? {})) offer(path, () => value);
    for (const { path, schema, flat } of fields.top) {
      if (collection.generated?.[path] === "later") continue;
      const isMade = flat.readOnly === true || (fields.required.includes(path) && flat.type === "string");
      if (flat.default !== undefined) offer(path, () => flat.default);
      else if (isMade && !(previous && flat.readOnly && factsOf(schema, resource.schemas).types.includes("null")))
        offer(path, () => sample(schema, this.reader, "examples", seed, [collection.segment, path]));
    }
    for (const [path, target] of Object.entries(collection.links ?? {})) {
      const value = valueAt(record, path);
      if (value !== undefined && value !== (previous && valueAt(previous, path)))
        record = withValueAt(record, path, this.#spelledOut(value, fields.at(path), target, values));
    }
    const fitted = conform(record, kind.schema, this.reader, seed, [collection.segment]);
    return isObject(fitted) ? fitted : record;
  }

  /** The fields that repeat an ancestor's id, as `customer_id` does for `{customerId}`. */
  parentIds({ collection, fields }: Kind, values: string[]): [FieldPath, unknown][] {
    if (!collection.parentFields) return [];
    return parameterNames(collection.path).flatMap((parameter, index) => {
      const path = getOwn(collection.parentFields ?? {}, parameter);
      const field = path === undefined ? undefined : fields.at(path);
      const id = this.#decoded(values[index] ?? "", field);
      const fits = !field || this.reader.accepts(field.schema, id) || fields.below(field).length > 0;
      return path !== undefined && fits ? [[path, id] as [FieldPath, unknown]] : [];
    });
  }

  #decoded(text: string, field: Field | undefined): unknown {
    return field?.types.includes("string") === false && isNumeric(field)
      ? new ValueDecoder(this.reader.schemas, "request").decode(text, field.schema)
      : text;
  }

  #generate(
    how: Generated,
    field: Field | undefined,
    {
      kind,
      values,
      caller,
      record,
      seed,
    }: Circumstances & { kind: Kind; values: string[]; record: Attributes; seed: string },
  ): unknown {
    const schema = field?.schema ?? { type: "string" };
    if (how === "random") {
      const isText =
        field?.types.includes("string") && !["pattern", "format", "maxLength"].some((key) => key in field.flat);
      return sample(isText ? uuid : schema, this.reader, "random", seed);
    }
    if (how === "caller") return caller && fitValue(caller, schema, this.shown, seed);
    if (how === "later") return field && this.reader.accepts(schema, null) ? null : undefined;
    if (!isUrl(how)) return timeFor(field);
    const path = kind.pathTo(values, record);
    const child = how === "childUrl" ? `/${field?.keys.at(-1)?.replace(/_?ur[il]$/i, "")}` : "";
    const inOrigin = `${this.finder.store.tree.contract.basePath}${path}${child}`;
    const isRelative = String(field && exampleOf(field.flat)).startsWith("/");
    const forms = isRelative ? [inOrigin, storedOrigin + inOrigin] : [storedOrigin + inOrigin, inOrigin];
    return path === undefined ? undefined : forms.find((form) => this.reader.accepts(schema, form));
  }

  /** Where a request gives the id of what the record shows whole, and there is such a record. */
  #spelledOut(value: unknown, field: Field | undefined, targetPath: string, values: string[]): unknown {
    const target = this.finder.kinds.at(targetPath);
    const schema = field?.flat.items ?? field?.schema ?? true;
    if (!target || !factsOf(schema, this.reader.schemas).types.includes("object")) return value;
    const collection = this.finder.resolve(collectionAddress(target.resource, values));
    const whole = (given: unknown): unknown => {
      const [id, ...more] = isObject(given) ? Object.values(given) : this.reader.accepts(schema, given) ? [] : [given];
      const [found] =
        id === undefined || id === null || more.length > 0 ? [] : this.finder.find(collection, textOf(id));
      return (found && fitValue(found.located.entry.attributes, schema, this.shown, found.address.path)) ?? given;
    };
    return Array.isArray(value) ? value.map(whole) : whole(value);
  }
}

const uuid = { type: "string", format: "uuid" };

/** As a field can hold it. A number is seconds since 1970, unless the field speaks of milliseconds. */
export function timeFor(field: Field | undefined, time = new Date()): string | number {
  const { flat = {}, types = [], path = "" } = field ?? {};
  if (isNumeric({ types })) {
    const isInMilliseconds =
      /ms$|millis/i.test(path) || /milli/.test(flat.format ?? "") || Number(exampleOf(flat)) > 1e11;
    return Math.floor(time.getTime() / (isInMilliseconds ? 1 : 1000));
  }
  if (/2822|1123|http/.test(flat.format ?? "")) return time.toUTCString();
  return time.toISOString().slice(0, flat.format === "date" ? 10 : undefined);
}
