import { basename, extname } from "node:path";
import { pascalCase } from "../../common/contract/words.js";
import { isObject, setOwn } from "../../runtime/base/json.js";
import { refName, refTo, type Schema, type SchemaObject, subschemaKeywords } from "../../runtime/contract/schema.js";
import { checkComposition } from "./check-composition.js";
import { checkKeyword, isUsablePattern } from "./check-keyword.js";
import type { Cursor } from "./cursor.js";
import { type DocumentSet, isReference } from "./document-set.js";
import { BrokenReference } from "./find-target.js";
import { spellOutDiscriminators, untangleInheritance } from "./resolve-unions.js";
import { leftOut, readFlag } from "./shapes.js";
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
  /** The schemas that stand in for what references fail to point at, and allow any value. */
  readonly broken = new Map<string, BrokenReference>();
  readonly #brokenByPlace = new Map<string, string>();
  readonly #pending: [string, Cursor][] = [];

  constructor(private readonly documents: DocumentSet) {}

  /** Every named schema. */
  finish(): Record<string, Schema> {
    for (const [name, cursor] of this.#pending) setOwn(this.#schemas, name, this.convert(cursor));
    if (this.#pending.splice(0).length > 0) {
      untangleInheritance(this.#schemas, (wanted, schema) => this.add(wanted, schema));
      checkComposition(this.#schemas, this.documents.problems);
    }
    spellOutDiscriminators(this.#discriminated.splice(0), this.#schemas);
    return this.#schemas;
  }

  /** Registers a document's own schemas first, so that they keep their names. */
  declare(root: Cursor): void {
    const own = root.get("swagger").exists
      ? root.get("definitions")
      : this.documents.peek(root.get("components")).get("schemas");
    const entries = this.documents.problems.lenient(() => this.documents.follow(own).entries(), leftOut);
    for (const [name, cursor] of entries ?? []) {
      const target = isBareReference(cursor) ? this.documents.peek(cursor) : cursor;
      const livesElsewhere = !this.documents.isRoot(target.source) && !this.#namesByPlace.has(target.placeKey);
      if (this.#namesByPlace.has(cursor.placeKey)) continue;
      this.#namesByPlace.set(cursor.placeKey, this.#nameOf(livesElsewhere ? target : cursor, name));
    }
  }

  /** The name of the schema at a cursor, or of the one it merely refers to. */
  name(cursor: Cursor, wanted: string): string {
    return isBareReference(cursor) ? refName(this.#reference(cursor)) : this.#nameOf(cursor, wanted);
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
    const { problems } = this.documents;
    const given = problems.lenient(() => original.object(), "It allows any value.");
    if (!given) return true;
    const cursor = original.holding(upgradeKeywords(given));
    const schema: SchemaObject = {};
    for (const [keyword, member] of cursor.entries()) {
      if (unsupportedKeywords.has(keyword))
        this.documents.warn(member, `${keyword} is not supported, so it is not checked.`);
      if (droppedKeywords.has(keyword) || unsupportedKeywords.has(keyword)) continue;
      const { flaws } = problems;
      const converted = problems.lenient(() => this.#convertKeyword(keyword, member, cursor), leftOut);
      // A part that lost a rule allows more, which under these keywords would make the whole refuse more.
      const isLoosened = problems.flaws > flaws;
      if (converted === undefined || (isLoosened && (keyword === "not" || keyword === "if"))) continue;
      setOwn(schema, isLoosened && keyword === "oneOf" && !given.anyOf ? "anyOf" : keyword, converted);
    }
    if (schema.type === "array" && schema.enum?.every((value) => typeof value !== "object")) {
      this.documents.warn(cursor.get("enum"), "an enum is on an array, and is read as that of its items.");
      schema.items = { ...(typeof schema.items === "object" && schema.items), enum: schema.enum };
      delete schema.enum;
    }
    const fields = schema.properties ? cursor.get("properties").entries() : [];
    const marked = fields.filter(([, field]) => field.get("required").value === true);
    if (marked[0]) {
      this.documents.warn(
        marked[0][1],
        '"required: true" belongs in the list of the object above, and is read as if it were there.',
      );
      schema.required = [...new Set([...(schema.required ?? []), ...marked.map(([name]) => name)])];
    }
    const isNullable = problems.lenient(() => readFlag(cursor.get("nullable"), problems), leftOut);
    const result = isNullable ? withNull(schema) : schema;
    // Widening may have wrapped the union.
    for (const each of [result, ...(result.anyOf ?? [])]) {
      if (typeof each === "object" && (each.discriminator ?? each.oneOf ?? each.anyOf)) this.#discriminated.push(each);
    }
    return original.standIn(result);
  }

  #convertKeyword(keyword: string, cursor: Cursor, schema: Cursor): unknown {
    if (keyword === "$ref") return this.#reference(schema);
    if (keyword === "discriminator") return this.#convertDiscriminator(cursor);
    if (keyword === "patternProperties") {
      const usable = cursor.entries().filter(([pattern, member]) => isUsablePattern(pattern, member, this.documents));
      return Object.fromEntries(usable.map(([pattern, member]) => [pattern, this.convert(member)]));
    }
    switch (subschemaKeywords.get(keyword)) {
      case "one":
        return cursor.exists ? this.convert(cursor) : undefined;
      case "list":
        if (isObject(cursor.value) && Object.keys(cursor.value).length > 0) {
          this.documents.warn(cursor, `${cursor.name} must be a list, and is read as a list of one.`);
          return [this.convert(cursor)];
        }
        if (cursor.items().length > 0) return cursor.items().map((item) => asPart(keyword, this.convert(item)));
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
    const { problems } = this.documents;
    cursor.object();
    const propertyName = cursor.get("propertyName").text();
    const refOf = (target: Cursor): string =>
      /[#/]|\.(ya?ml|json)$/i.test(target.text())
        ? this.#refTo(this.documents.resolve(target))
        : refTo(target.text()).$ref;
    const mapping = (problems.lenient(() => cursor.get("mapping").entries(), leftOut) ?? [])
      .map(([tag, target]) => [tag, problems.lenient(() => refOf(target), leftOut)] as const)
      .filter(([, ref]) => ref !== undefined);
    return { propertyName, ...(mapping.length > 0 && { mapping: Object.fromEntries(mapping) }) };
  }

  #reference(holder: Cursor): string {
    try {
      this.documents.follow(holder);
      return this.#refTo(this.documents.resolve(holder.get("$ref")));
    } catch (error) {
      if (!(error instanceof BrokenReference)) throw error;
      const { placeKey } = error.cursor;
      const name = this.#brokenByPlace.get(placeKey) ?? this.add("Unresolved", true);
      this.#brokenByPlace.set(placeKey, name);
      this.broken.set(name, error);
      this.documents.problems.flaws++;
      return refTo(name).$ref;
    }
  }

  #refTo(target: Cursor): string {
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

/** The type printer fails on a boolean in `allOf`. */
function asPart(keyword: string, schema: Schema): Schema {
  return keyword !== "allOf" || typeof schema !== "boolean" ? schema : schema ? {} : { not: {} };
}

function isBareReference(cursor: Cursor): boolean {
  return isReference(cursor) && Object.keys(cursor.object()).length === 1;
}

function stemOf({ source }: Cursor): string {
  return pascalCase(basename(source.file, extname(source.file)));
}
