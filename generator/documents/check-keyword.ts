import { roundIntegers } from "../../runtime/base/exact-json.js";
import { getOwn, messageOf } from "../../runtime/base/json.js";
import { compilePattern, Validator } from "../../runtime/validation/validator.js";
import { describeViolation } from "../../runtime/validation/violation.js";
import { coerce } from "../../runtime/wire/coerce.js";
import { type Cursor, Flaw } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";
import { listOf, mapOf, readFlag, text } from "./shapes.js";

const jsonTypes = ["string", "number", "integer", "boolean", "object", "array", "null"];
const evidentTypes = new Map([
  ...jsonTypes.map((type) => [type, type] as const),
  ...["int", "long", "int32", "int64"].map((type) => [type, "integer"] as const),
  ...["float", "double", "decimal"].map((type) => [type, "number"] as const),
  ...["date", "datetime", "date-time", "uuid"].map((type) => [type, "string"] as const),
  ["bool", "boolean"],
  ["list", "array"],
  ...["dict", "map"].map((type) => [type, "object"] as const),
  ...["str", "text"].map((type) => [type, "string"] as const),
]);
const numbers = /^(minimum|maximum|exclusiveM(in|ax)imum|multipleOf)$/;
const counts = /^(min|max)(Length|Items|Properties|Contains)$/;
const flags = ["uniqueItems", "readOnly", "writeOnly", "deprecated"];

/**
 * The value of a schema keyword that holds no subschema, or undefined to leave it out. It throws a `Flaw` where
 * the meaning is not evident.
 */
export function checkKeyword(keyword: string, cursor: Cursor, schema: Cursor, documents: DocumentSet): unknown {
  const { value } = cursor;
  const ignore = (why: string): undefined => {
    documents.warn(cursor, `${why}, so it is ignored.`);
    return undefined;
  };
  const context = { root: schema, problems: documents.problems };
  if (keyword === "type" && !Array.isArray(value)) return typeName(cursor, documents);
  if (keyword === "type")
    return cursor.items().length === 0
      ? ignore('"type" lists no type')
      : cursor.items().map((each) => typeName(each, documents));
  if (keyword === "const" || keyword === "default") return respelled(cursor, schema, documents);
  if (value === null) return undefined;
  if (keyword === "required") {
    if (typeof value === "boolean") return undefined;
    // One name alone is evident only if it is that of a field.
    if (typeof value !== "string" || !schema.at(["properties", value]).exists) cursor.items();
    return [...new Set(listOf(text)(cursor, context) as string[])];
  }
  if (keyword === "dependentRequired") return mapOf(listOf(text))(cursor, context);
  if (keyword === "pattern") return patternAt(cursor, documents);
  if (keyword === "enum")
    return cursor.items().length === 0
      ? ignore("an enum has no value")
      : cursor.items().map((each) => respelled(each, schema, documents));
  if (keyword === "format" && schema.get("type").value === "array")
    return ignore("a format is on an array, not on its items");
  if (keyword === "format") return cursor.text();
  if (keyword === "title" || keyword === "description")
    return typeof value === "object" ? ignore(`a ${keyword} is not text`) : cursor.text();
  if (flags.includes(keyword)) return readFlag(cursor, documents.problems);
  return numbers.test(keyword) || counts.test(keyword) ? numberAt(cursor, counts.test(keyword), documents) : value;
}

function typeName(cursor: Cursor, documents: DocumentSet): string {
  // In YAML an unquoted `null` is no string.
  const given = cursor.value === null ? "null" : cursor.text();
  if (/^(any|mixed|\*)$/i.test(given))
    throw new Flaw(cursor, `there is no type "${given}", and a schema with no type allows any value.`);
  const type = evidentTypes.get(given.toLowerCase()) ?? cursor.oneOf(jsonTypes);
  if (type !== given) documents.warn(cursor, `there is no type "${given}", so it is read as ${type}.`, "type");
  return type;
}

/** In a string schema, an unquoted `1.0` can only mean that text, and the other way round. */
function respelled(cursor: Cursor, schema: Cursor, documents: DocumentSet): unknown {
  const { value } = cursor;
  const unquoted =
    typeof value === "string" && /^(integer|number|boolean)$/.test(String(schema.get("type").value))
      ? roundIntegers(coerce(value, [String(schema.get("type").value)]))
      : value;
  if (unquoted !== value) {
    documents.warn(cursor, "a value of a number or boolean schema is quoted, and is read without the quotes.");
    return unquoted;
  }
  if (schema.get("type").value !== "string" || (typeof value !== "number" && typeof value !== "boolean")) return value;
  documents.warn(cursor, "a value of a string schema is not quoted, so it is read as the text that it spells.");
  return cursor.text();
}

function numberAt(cursor: Cursor, isCount: boolean, documents: DocumentSet): number {
  const { value } = cursor;
  const isQuoted = typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value);
  if (isQuoted) documents.warn(cursor, "a limit is quoted, and is read as the number that it spells.");
  const number = isQuoted ? Number(value) : value;
  if (typeof number === "number" && (!isCount || (Number.isInteger(number) && number >= 0))) return number;
  const wanted = isCount ? { type: "integer", minimum: 0 } : { type: "number" };
  const violation = Validator.for({}, "request").check(wanted, number);
  if (violation) throw new Flaw(cursor, `${describeViolation(cursor.name, violation)}.`);
  return Number(number);
}

/** `/^a$/` is a literal from some program. As a pattern it could match nothing, since a slash would precede the start. */
function patternAt(cursor: Cursor, documents: DocumentSet): string | undefined {
  const [, inner, flags = ""] = /^\/(\^.*|.*[^\\]\$)\/([gimsu]*)$/s.exec(cursor.text()) ?? [];
  if (inner !== undefined) {
    const outcome = /[ims]/.test(flags) ? "and its flags cannot be kept, so it is not checked" : "which are left out";
    documents.warn(cursor, `a pattern is between slashes, ${outcome}.`);
  }
  const written = inner ?? cursor.text();
  const pattern = inJavaScript(written);
  if (pattern !== written)
    documents.warn(cursor, "a pattern has the anchors or classes of another language, which are translated.");
  return !/[ims]/.test(flags) && isUsablePattern(pattern, cursor, documents) ? pattern : undefined;
}

const foreignSyntax: Record<string, string> = {
  "\\A": "^",
  "\\z": "$",
  "\\Z": "$",
  "[:alpha:]": "a-zA-Z",
  "[:digit:]": "0-9",
  "[:alnum:]": "a-zA-Z0-9",
  "[:upper:]": "A-Z",
  "[:lower:]": "a-z",
  "[:xdigit:]": "0-9a-fA-F",
  "[:space:]": "\\s",
  "[:word:]": "\\w",
  "[:print:]": " -~",
  "[:graph:]": "!-~",
  "[:punct:]": "!-/:-@\\[-`{-~",
};

/** JavaScript would read `\A` as the letter, and `[[:alpha:]]` as a few letters and a bracket. */
function inJavaScript(pattern: string): string {
  const translated = (token: string): string => getOwn(foreignSyntax, token) ?? token;
  return pattern.replace(/\\[^]|\[(?:\[:\w+:\]|\\[^]|[^\\\]])*\]/g, (token) =>
    token.startsWith("[")
      ? `[${token.slice(1).replace(/\\[^]|\[:\w+:\]/g, (part) => (part.startsWith("[") ? translated(part) : part))}`
      : translated(token),
  );
}

export function isUsablePattern(pattern: string, cursor: Cursor, documents: DocumentSet): boolean {
  try {
    compilePattern(pattern);
    return true;
  } catch (error) {
    documents.warn(
      cursor,
      `a pattern is not checked, since JavaScript cannot read it. ${messageOf(error)}.`,
      "pattern",
    );
    return false;
  }
}
