import { isDeepStrictEqual } from "node:util";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { type NamedSchemas, type SchemaObject, typesOf } from "../../../../runtime/contract/schema.js";
import { coerce, parseJsonOrKeep } from "../../../../runtime/wire/coerce.js";
import { LdapError } from "../codec/ldap-error.js";
import type { Value } from "../codec/value.js";
import type { AttributeType } from "./attribute-types.js";

/** Converts one field of a record to the values of its attribute, and back. */
export class FieldCodec {
  readonly #isList: boolean;
  readonly #valueTypes: string[];
  readonly #takesAnyText: boolean;

  constructor(
    readonly field: string,
    readonly type: AttributeType,
    schema: SchemaObject | undefined,
    schemas: NamedSchemas,
    private readonly isSingleValued: boolean,
  ) {
    this.#isList = typesOf(schema, schemas).includes("array");
    this.#valueTypes = typesOf(this.#isList ? schema?.items : schema, schemas);
    this.#takesAnyText = type.rule.isText === true && this.#valueTypes.join() === "string";
  }

  /** A shortcut for the usual value, plain text or a list of one. It is then encoded, and exactly. */
  encodePlain(value: unknown): string[] | undefined {
    const isList = Array.isArray(value);
    if (!this.#takesAnyText || isList !== this.#isList || (isList && (value.length !== 1 || this.isSingleValued)))
      return undefined;
    const text: unknown = isList ? value[0] : value;
    return typeof text === "string" && /^[\w/][ -~]*$/.test(text) ? [text] : undefined;
  }

  /** As much of a value as LDAP can hold: it has no empty or repeated values, and no nesting. */
  encode(value: unknown): string[] {
    if (!Array.isArray(value) || this.isSingleValued) {
      const text = textOf(value);
      return this.#canHold(text) ? [text] : [];
    }
    const texts = value.map(textOf).filter((text) => this.#canHold(text));
    return [...new Map(texts.map((text) => [this.type.rule.normalize(text), text])).values()];
  }

  /** Whether decoding the encoded values gives the value back. */
  isExact(value: unknown, encoded: string[]): boolean {
    if (encoded.length === 0) return false;
    const decoded = this.#decodeTexts(encoded);
    return decoded === value || isDeepStrictEqual(decoded, value);
  }

  decode(values: readonly Value[]): unknown {
    const texts = values.filter((value) => typeof value === "string");
    if (texts.length < values.length)
      throw new LdapError("invalidAttributeSyntax", `${this.type.name} must be UTF-8 text`);
    if (texts.length > 1 && !this.#isList && this.#valueTypes.length > 0) {
      throw new LdapError("constraintViolation", `${this.type.name} takes only one value`);
    }
    return this.#decodeTexts(texts);
  }

  #decodeTexts(texts: string[]): unknown {
    const types = this.#valueTypes;
    const items = texts.map((text) => (types.includes("array") ? parseJsonOrKeep(text) : coerce(text, types)));
    return this.#isList || items.length > 1 ? items : items[0];
  }

  #canHold(text: string): boolean {
    return text.isWellFormed() && !text.includes("\0") && Boolean(this.type.rule.normalize(text));
  }
}

function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return value === null || value === undefined ? "" : toJson(value);
}
