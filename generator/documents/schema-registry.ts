import { basename, extname } from "node:path";
import { pascalCase } from "../../common/contract/words.js";
import { setOwn } from "../../runtime/base/json.js";
import { refName, refTo, type Schema, type SchemaObject, subschemaKeywords } from "../../runtime/contract/schema.js";
import { checkComposition } from "./check-composition.js";
import { checkKeyword, isUsablePattern } from "./check-keyword.js";
import type { Cursor } from "./cursor.js";
import { type DocumentSet, isReference } from "./document-set.js";
import { spellOutDiscriminators, untangleInheritance } from "./resolve-unions.js";
import { upgradeKeywords, withNull } from "./upgrade-schema.js";

/** Whatever these hold is named when something refers to it, or means nothing once every schema has one home. */
const droppedKeywords = new Set(["$id", "id", "$schema", "$anchor", "$async", "$defs", "definitions", "nullable"]);
const unsupportedKeywords = new Set(["$dynamicRef", "$dynamicAnchor", "$recursiveRef", "$recursiveAnchor"]);

/** Converts schemas to JSON Schema 2020-12, and gives each one that is referred to a name, whatever file holds it. */
export class SchemaRegistry {
  readonly #schemas: Record<string, Schema> = {};
  readonly #namesByPlace = new Map<string, string>();
  readonly #lastNumbers = new Map<string, number>();
  /** Unions, and other schemas with a discriminator. */
  readonly #discriminated: SchemaObject[] = [];
  readonly #pending: [string, Cursor][] = [];

  constructor(private readonly documents: DocumentSet) {}

  /** Every named schema. */
  finish(): Record<string, Schema> {
    for (const [name, cursor] of this.#pending) setOwn(this.#schemas, name, this.convert(cursor));
    if (this.#pending.splice(0).length > 0) {
      untangleInheritance(this.#schemas, (wanted, schema) => this.add(wanted, schema));
      checkComposition(this.#schemas);
    }
    spellOutDiscriminators(this.#discriminated.splice(0), this.#schemas);
    return this.#schemas;
  }

  /** Registers a document's own schemas first, so that they keep their names. */
  declare(root: Cursor): void {
    const own = root.get("swagger").exists
      ? root.get("definitions")
      : this.documents.follow(root.get("components")).get("schemas");
    const holder = this.documents.follow(own);
    for (const [name, cursor] of holder.entries()) {
      const target = isBareReference(cursor) ? this.documents.follow(cursor) : cursor;
      const livesElsewhere = !this.documents.isRoot(target.source) && !this.#namesByPlace.has(target.placeKey);
      if (this.#namesByPlace.has(cursor.placeKey)) continue;
      this.#namesByPlace.set(cursor.placeKey, this.#nameOf(livesElsewhere ? target : cursor, name));
    }
  }

  /** The name of the schema at a cursor, or of the one it merely refers to. */
  name(cursor: Cursor, wanted: string): string {
    return isBareReference(cursor) ? refName(this.#reference(cursor.get("$ref"))) : this.#nameOf(cursor, wanted);
  }

  /** Names a schema that no document holds. */
  add(wanted: string, schema: Schema): string {
    const name = this.#freeName([wanted]);
    setOwn(this.#schemas, name, schema);
    return name;
  }

  convert(original: Cursor): Schema {
    if (typeof original.value === "boolean") return original.value;
    if (typeof original.value === "string" && /^(string|number|integer|boolean|object|array)$/.test(original.value)) {
      this.documents.warn(original, "a schema is only the name of a type, and is read as that type.");
      return { type: original.value };
    }
    const cursor = original.holding(upgradeKeywords(original.object()));
    const schema: SchemaObject = {};
    for (const [keyword, member] of cursor.entries()) {
      if (unsupportedKeywords.has(keyword))
        this.documents.warn(member, `${keyword} is not supported, so it is not checked.`);
      const converted =
        droppedKeywords.has(keyword) || unsupportedKeywords.has(keyword)
          ? undefined
          : this.#convertKeyword(keyword, member, cursor);
      if (converted !== undefined) setOwn(schema, keyword, converted);
    }
    if (schema.type === "array" && schema.enum?.every((value) => typeof value !== "object")) {
      this.documents.warn(cursor.get("enum"), "an enum is on an array, and is read as that of its items.");
      schema.items = { ...(typeof schema.items === "object" && schema.items), enum: schema.enum };
      delete schema.enum;
    }
    const marked = cursor
      .get("properties")
      .entries()
      .filter(([, field]) => field.get("required").value === true);
    if (marked[0]) {
      this.documents.warn(
        marked[0][1],
        '"required: true" belongs in the list of the object above, and is read as if it were there.',
      );
      schema.required = [...new Set([...(schema.required ?? []), ...marked.map(([name]) => name)])];
    }
    if (isReference(original)) this.documents.follow(original);
    const result = cursor.get("nullable").flag() ? withNull(schema) : schema;
    // Widening may have wrapped the union.
    for (const each of [result, ...(result.anyOf ?? [])]) {
      if (typeof each === "object" && (each.discriminator ?? each.oneOf ?? each.anyOf)) this.#discriminated.push(each);
    }
    return original.standIn(result);
  }

  #convertKeyword(keyword: string, cursor: Cursor, schema: Cursor): unknown {
    if (keyword === "$ref") return this.#reference(cursor);
    if (keyword === "discriminator") return this.#convertDiscriminator(cursor);
    if (keyword === "patternProperties") {
      const usable = cursor.entries().filter(([pattern, member]) => isUsablePattern(pattern, member, this.documents));
      return Object.fromEntries(usable.map(([pattern, member]) => [pattern, this.convert(member)]));
    }
    switch (subschemaKeywords.get(keyword)) {
      case "one":
        return cursor.exists ? this.convert(cursor) : undefined;
      case "list":
        if (cursor.items().length > 0) return cursor.items().map((item) => this.convert(item));
        this.documents.warn(cursor, `"${keyword}" lists no schema, so it is ignored.`);
        return undefined;
      case "map":
        return Object.fromEntries(
          cursor.entries().map(([name, member]) => [name, member.exists ? this.convert(member) : true]),
        );
      case undefined:
        return checkKeyword(keyword, cursor, schema, this.documents);
    }
  }

  #convertDiscriminator(cursor: Cursor): unknown {
    const mapping = cursor
      .get("mapping")
      .entries()
      .map(([tag, target]) => {
        const isName = !/[#/]|\.(ya?ml|json)$/i.test(target.text());
        return [tag, isName ? refTo(target.text()).$ref : this.#reference(target)] as const;
      });
    return {
      propertyName: cursor.get("propertyName").text(),
      ...(mapping.length > 0 && { mapping: Object.fromEntries(mapping) }),
    };
  }

  #reference(reference: Cursor): string {
    const target = this.documents.resolve(reference);
    const keys = target.path
      .map(String)
      .filter((key) => !/^(components|schemas|properties|\$defs|definitions)$/.test(key));
    const wanted = keys.length === 1 ? (keys[0] ?? "") : pascalCase(keys.slice(-2).join(" "));
    return refTo(this.#nameOf(target, wanted || stemOf(target))).$ref;
  }

  #nameOf(cursor: Cursor, wanted: string): string {
    let name = this.#namesByPlace.get(cursor.placeKey);
    if (name === undefined) {
      name = this.#freeName([wanted, stemOf(cursor) + pascalCase(wanted)]);
      this.#namesByPlace.set(cursor.placeKey, name);
      setOwn(this.#schemas, name, true);
      this.#pending.push([name, cursor]);
    }
    return name;
  }

  #freeName(candidates: string[]): string {
    const isFree = (name: string): boolean => !Object.hasOwn(this.#schemas, name);
    let name = candidates.find(isFree);
    const stem = candidates.at(-1) ?? "";
    while (name === undefined) {
      const number = (this.#lastNumbers.get(stem) ?? 1) + 1;
      this.#lastNumbers.set(stem, number);
      name = [`${stem}${number}`].find(isFree);
    }
    return name;
  }
}

function isBareReference(cursor: Cursor): boolean {
  return isReference(cursor) && Object.keys(cursor.object()).length === 1;
}

function stemOf({ source }: Cursor): string {
  return pascalCase(basename(source.file, extname(source.file)));
}
