import { messageOf } from "../../runtime/json.js";
import { compilePattern } from "../../runtime/validation/validator.js";
import type { Cursor } from "./cursor.js";

const jsonTypes = ["string", "number", "integer", "boolean", "object", "array", "null"];
const numbers = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"];
const counts = /^(min|max)(Length|Items|Properties|Contains)$/;
const flags = ["uniqueItems", "readOnly", "writeOnly", "deprecated"];
const texts = ["format", "title", "description"];

/** The value of a schema keyword that holds no subschema. It fails where a validator could not be compiled. */
export function checkKeyword(keyword: string, cursor: Cursor): unknown {
  const { value } = cursor;
  if (keyword === "type") return Array.isArray(value) ? cursor.items().map(typeName) : typeName(cursor);
  if (keyword === "required") return [...new Set(cursor.items().map((name) => name.text()))];
  if (keyword === "pattern") return checkPattern(cursor.text(), cursor);
  if (flags.includes(keyword)) return cursor.flag();
  if (texts.includes(keyword)) return cursor.optionalText();
  if (keyword === "enum" && cursor.items().length === 0) cursor.fail('"enum" must list at least one value.');
  if (numbers.includes(keyword) && typeof value !== "number") cursor.satisfy({ type: "number" });
  if (counts.test(keyword) && !(Number.isInteger(value) && Number(value) >= 0))
    cursor.satisfy({ type: "integer", minimum: 0 });
  return value;
}

/** In YAML an unquoted `null` is no string. */
function typeName(cursor: Cursor): string {
  return cursor.value === null ? "null" : cursor.oneOf(jsonTypes);
}

export function checkPattern(pattern: string, cursor: Cursor): string {
  try {
    compilePattern(pattern);
    return pattern;
  } catch (error) {
    return cursor.fail(`the pattern cannot be used. ${messageOf(error)}`);
  }
}
