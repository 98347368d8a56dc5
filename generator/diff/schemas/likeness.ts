import { getOwn } from "../../../runtime/base/json.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import {
  type NamedSchemas,
  refName,
  type Schema,
  type SchemaObject,
  subschemaKeywords,
} from "../../../runtime/contract/schema.js";
import { canonicalText } from "../../../runtime/validation/equality.js";
import type { Both } from "../change.js";
import { meaningfulKeywords } from "./parts.js";
import { remembered } from "./shape.js";

interface Visit extends Both<SchemaObject> {
  holder?: Visit;
}

const [anything, nothing] = [{}, { not: {} }];

/** Tells quickly that two schemas are written alike, but for their prose, their order of keys and what is behind a `$ref`. */
export class Likeness {
  readonly #known = new Map<SchemaObject, Map<SchemaObject, boolean>>();

  constructor(private readonly schemas: Both<NamedSchemas>) {}

  /** Two that are met again inside themselves are alike, unless something else differs. */
  holds(schemas: Both<Schema>): boolean {
    const visits: Visit[] = [this.#visitOf(schemas.old, schemas.new)];
    const assumed: Visit[] = [];
    for (const visit of visits) {
      const known = this.#about(visit.old).get(visit.new);
      if (known) continue;
      if (known === false || outlineOf(visit.old).text !== outlineOf(visit.new).text) {
        for (const each of assumed) this.#about(each.old).delete(each.new);
        for (let each: Visit | undefined = visit; each; each = each.holder) this.#about(each.old).set(each.new, false);
        return false;
      }
      this.#about(visit.old).set(visit.new, true);
      assumed.push(visit);
      const inner = outlineOf(visit.new).subschemas;
      outlineOf(visit.old).subschemas.forEach((old, index) =>
        visits.push(this.#visitOf(old, inner[index] ?? true, visit)),
      );
    }
    return true;
  }

  #about(old: SchemaObject): Map<SchemaObject, boolean> {
    return remembered(this.#known, old, () => new Map<SchemaObject, boolean>());
  }

  #visitOf(old: Schema, now: Schema, holder?: Visit): Visit {
    return { old: followed(old, this.schemas.old), new: followed(now, this.schemas.new), holder };
  }
}

function followed(schema: Schema, schemas: NamedSchemas): SchemaObject {
  if (typeof schema === "boolean") return schema ? anything : nothing;
  if (schema.$ref === undefined || outlineOf(schema).text !== "$ref") return schema;
  return followed(getOwn(schemas, refName(schema.$ref)) ?? true, schemas);
}

/** A schema's own keywords as text, and its subschemas in the order of that text. */
const outlineOf = memoizeByObject((schema: SchemaObject) => {
  const subschemas: Schema[] = [];
  const keywords = Object.keys(schema).filter((keyword) => meaningfulKeywords.has(keyword));
  const texts = keywords.sort().map((keyword) => {
    const [value, holds] = [schema[keyword], subschemaKeywords.get(keyword)];
    if (keyword === "$ref") return subschemas.push({ $ref: schema.$ref }) && keyword;
    if (holds === "one") return subschemas.push(value as Schema) && keyword;
    if (holds === "list") return keyword + String(subschemas.push(...(value as Schema[])));
    if (holds === "map") {
      const names = Object.keys(value as NamedSchemas).sort();
      for (const name of names) subschemas.push((value as NamedSchemas)[name] ?? true);
      return keyword + JSON.stringify(names);
    }
    const isSet = /^(type|enum|required)$/.test(keyword) && Array.isArray(value);
    return keyword + (isSet ? `[${value.map(textOf).sort().join()}]` : textOf(value));
  });
  return { text: texts.join(), subschemas };
});

function textOf(value: unknown): string {
  return typeof value === "object" ? canonicalText(value) : JSON.stringify(value);
}
