import { memoizeByObject } from "../../runtime/base/memoize.js";
import type { FieldPath } from "../../runtime/contract/contract.js";
import { allFieldsOf, type NamedSchemas, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { factsOf } from "../../runtime/contract/schema-facts.js";
import { fieldPathOf, keysOf, lastKeyOf } from "./field-path.js";
import { nounOf, plainName } from "./words.js";

export interface Field {
  path: FieldPath;
  keys: string[];
  schema: Schema;
  flat: Readonly<SchemaObject>;
  /** Without `null`. */
  types: string[];
}

/** Objects in which a record keeps fields of its own, even its id. */
export const ownHolders =
  /^(metadata|meta|sys|system|identity|identifier|header|info|properties|attributes|spec|data)$/;

const fieldsIn = memoizeByObject((schemas: NamedSchemas) => ({
  byName: new Map<string, RecordFields>(),
  inline: memoizeByObject((schema: SchemaObject) => new RecordFields(schema, schemas)),
}));

/** The fields of an object schema and of the objects in it, to be found however a request spells them. */
export class RecordFields {
  readonly top: Field[];
  readonly required: readonly string[];
  readonly #byName = new Map<string, Field>();
  #nested: Field[] | undefined;
  #ownNested: Field[] | undefined;

  constructor(
    schema: Schema | undefined,
    readonly schemas: NamedSchemas,
  ) {
    this.required = factsOf(schema, schemas).flat.required ?? [];
    this.top = [...allFieldsOf(schema, schemas)].map(([name, field]) => {
      const { flat, types } = factsOf(field, schemas);
      const keys = [name];
      return { path: fieldPathOf(keys), keys, schema: field, flat, types: types.filter((type) => type !== "null") };
    });
    for (const field of this.top.toReversed()) this.#byName.set(plainName(field.path), field);
  }

  /** The same object for one schema. */
  static of(schema: Schema | undefined, schemas: NamedSchemas): RecordFields {
    const { byName, inline } = fieldsIn(schemas);
    if (typeof schema !== "object") return new RecordFields(schema, schemas);
    const ref = Object.keys(schema).length === 1 ? schema.$ref : undefined;
    if (ref === undefined) return inline(schema);
    const fields = byName.get(ref) ?? new RecordFields(schema, schemas);
    byName.set(ref, fields);
    return fields;
  }

  /** One level down. A field that may be either an id or the whole record is not looked into. */
  get nested(): Field[] {
    return (this.#nested ??= this.top.flatMap((field) => this.below(field)));
  }

  get all(): Field[] {
    return [...this.top, ...this.nested];
  }

  readonly below = memoizeByObject(({ keys: above, schema, types }: Field): Field[] => {
    if (types.some((type) => type !== "object")) return [];
    return RecordFields.of(schema, this.schemas).top.map((field) => {
      const keys = [...above, ...field.keys];
      return { ...field, keys, path: fieldPathOf(keys) };
    });
  });

  at(path: FieldPath): Field | undefined {
    const [first, ...rest] = keysOf(path);
    let field = this.top.find(({ keys }) => keys[0] === first);
    for (const key of rest) field = field && this.below(field).find(({ keys }) => keys.at(-1) === key);
    return field;
  }

  /** At the top, in any case style. */
  named(name: string): Field | undefined {
    const field = this.#byName.get(plainName(name));
    return field?.path === name ? field : ((field && this.top.find(({ path }) => path === name)) ?? field);
  }

  /** As `named`, or else a nested one whose keys spell the name together: `owner.id` or `owner_id`. */
  spelled(name: string): Field | undefined {
    const plain = plainName(name);
    const holders = this.top.filter(({ path }) => plain.startsWith(plainName(path)));
    return (
      this.named(name) ?? holders.flatMap((holder) => this.below(holder)).find(({ path }) => plainName(path) === plain)
    );
  }

  /** The field that a query means: also `tags` or `tagList` by `tag`, `id` by `ids`, and `created_at` by `created`. */
  meantBy(name: string): Field | undefined {
    const noun = nounOf(name);
    const plain = plainName(name);
    const isMeant = ({ path, types }: Field): boolean =>
      nounOf(path) === noun ||
      (types.includes("array") &&
        nounOf(plainName(path).replace(/(list|set|names|ids)$/, "")) === nounOf(plain.replace(/(name|id)s?$/, ""))) ||
      (plainName(path) === plain.replace(/(?<=.)ids?$/, "") && !types.includes("boolean")) ||
      plainName(path).replace(/^date(?=.)|(?<=.)(at|on|date|time|timestamp|id)$/, "") === plain;
    if (noun === "") return undefined;
    return (
      this.spelled(name) ??
      this.top.find(isMeant) ??
      this.ownNested.find((each) => nounOf(lastKeyOf(each.path)) === noun)
    );
  }

  /** The nested fields that are the record's own, and not those of another record that it shows, such as its owner. */
  get ownNested(): Field[] {
    const isOwn = (holder: Field): boolean =>
      ownHolders.test(plainName(holder.path)) ||
      !this.below(holder).some(({ keys }) => /^(id|login)$/i.test(keys[1] ?? ""));
    return (this.#ownNested ??= this.top.filter(isOwn).flatMap((holder) => this.below(holder)));
  }
}

export function isScalar({ types }: Pick<Field, "types">): boolean {
  return types.every((type) => type !== "object" && type !== "array");
}

export function isNumeric({ types }: Pick<Field, "types">): boolean {
  return types.includes("integer") || types.includes("number");
}

/** The values that a schema lists, also in the branches of a union. */
export function choicesOf(schema: Schema, schemas: NamedSchemas): unknown[] {
  const { flat } = factsOf(schema, schemas);
  const parts = [flat, ...(flat.oneOf ?? flat.anyOf ?? []).map((branch) => factsOf(branch, schemas).flat)];
  return parts.flatMap((part) => ("const" in part ? [part.const] : (part.enum ?? []))).filter((each) => each !== null);
}

/** The first example that a schema gives. */
export function exampleOf({ example, examples }: Readonly<SchemaObject>): unknown {
  return example ?? (Array.isArray(examples) ? examples[0] : undefined);
}
