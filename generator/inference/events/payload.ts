import { choicesOf, exampleOf, type Field, isScalar, RecordFields } from "../../../common/contract/record-fields.js";
import { plainName } from "../../../common/contract/words.js";
import { pointerTo } from "../../../runtime/base/json.js";
import type { NamedSchemas, Schema } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import { nameOfSchema } from "../conventions/likeness.js";
import { kindsIn } from "./event-names.js";

/** A place in a payload. The payload itself has no keys. */
export interface Place extends Field {
  pointer: string;
  /** Its last key, in no case style. */
  name: string;
}

/** The field, or header, whose value says what kind of event it is. */
export interface Tag {
  /** A JSON Pointer, or the name of a header. */
  place: string;
  name: string;
  /** Empty where it may be any text. */
  values: string[];
  example?: string;
  /** The other places that have the same values, as a header may repeat a field. */
  twins?: string[];
}

const [maxDepth, maxPlaces, maxBranches] = [4, 400, 300];
const tagNames =
  /^(ce)?(event|change|message|notification|sync)?(type|name|kind|event|action|op|operation|verb|topic|reason|method)$|^(change|detailtype)$/;

/** One form of a message's payload, as the rules look at it. */
export class Payload {
  /** The nearest to the top first. */
  readonly places: Place[];
  readonly tag: Tag | undefined;

  constructor(
    schema: Schema,
    readonly schemaName: string | undefined,
    readonly headers: Field[],
    private readonly schemas: NamedSchemas,
  ) {
    const { flat, types } = factsOf(schema, schemas);
    this.places = [{ path: "", pointer: "", name: "", keys: [], schema, flat, types: [...types] }];
    for (const holder of this.places) {
      if (holder.keys.length >= maxDepth || this.places.length > maxPlaces) break;
      for (const field of this.fieldsAt(holder).top) {
        const keys = [...holder.keys, ...field.keys];
        this.places.push({ ...field, keys, pointer: pointerTo(keys), name: plainName(field.path) });
      }
    }
    this.tag = this.#findTag();
  }

  /** One for each branch of a union. */
  static formsOf(schema: Schema, headers: Schema | undefined, schemas: NamedSchemas): Payload[] {
    const { flat, branches } = factsOf(schema, schemas);
    const { top } = RecordFields.of(headers, schemas);
    if (branches.length === 0) return [new Payload(schema, undefined, top, schemas)];
    const written = flat.oneOf ?? flat.anyOf ?? [];
    return branches
      .slice(0, maxBranches)
      .map((branch, index) => new Payload(branch, nameOfSchema(written[index]), top, schemas));
  }

  /** Whether it is one plain value, such as an id. */
  get isBare(): boolean {
    const [whole] = this.places;
    return whole !== undefined && whole.types.length > 0 && isScalar(whole);
  }

  fieldsAt({ schema }: Pick<Place, "schema">): RecordFields {
    return RecordFields.of(schema, this.schemas);
  }

  #findTag(): Tag | undefined {
    const near = this.places.filter(
      ({ keys, name, schema }) =>
        keys.length === 1 ||
        (keys.length === 2 &&
          (/^(meta|metadata|header|event)$/i.test(keys[0] ?? "") ||
            (/^event(type|name)$/.test(name) && choicesOf(schema, this.schemas).length > 0))),
    );
    const candidates = [
      ...near.map((field) => ({ field, place: field.pointer, name: field.name })),
      ...this.headers.map((field) => {
        // An API's own header has its own words, which cannot be guessed where it lists none.
        const isListed = choicesOf(field.schema, this.schemas).length > 0;
        const name = isListed ? headerName(field.path) : plainName(field.path).replace(/^x/, "");
        return { field, place: field.path, name };
      }),
    ];
    const tags = candidates.flatMap(({ field, place, name }): Tag | [] => {
      const example = exampleOf(field.flat) ?? field.flat.default;
      const values = choicesOf(field.schema, this.schemas).filter((each) => typeof each === "string");
      const isText = values.length > 0 || field.types.includes("string");
      const isNamedSo = tagNames.test(name) && (name !== "name" || values.length > 0);
      return isText && isNamedSo
        ? { place, name, values, example: typeof example === "string" ? example : undefined }
        : [];
    });
    const tag =
      tags.find(({ values }) => values.some((each) => kindsIn(each))) ?? tags.find(({ values }) => values.length > 0);
    if (!tag) return tags[0];
    const twins = tags.filter((each) => each !== tag && each.values.join() === tag.values.join());
    return { ...tag, twins: twins.map(({ place }) => place) };
  }
}

/** In no case style, and without a prefix such as that of `X-Acme-Event-Type`. */
export function headerName(header: string): string {
  return plainName(header.replace(/^x[-_](\w+-(?=event|delivery|idempotency))?/i, ""));
}
