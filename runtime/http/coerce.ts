import { isNestedOver, maxSafeDepth } from "../base/json-limits.js";
import { allFieldsOf, flattenAs, type NamedSchemas, type Schema, typesOf } from "../contract/schema.js";

const booleans = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

export function parseBoolean(text: string): boolean | undefined {
  return booleans.get(text.toLowerCase());
}

/** Text from a URL, header or form as the type its schema wants. Text that does not fit is left for validation. */
export function coerce(text: string, types: readonly string[]): unknown {
  if (types.includes("string")) return text;
  const numeric = types.includes("number") || types.includes("integer");
  if (numeric && /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (types.includes("boolean")) return parseBoolean(text) ?? text;
  if (types.includes("null") && (text === "" || text === "null")) return null;
  return types.includes("object") ? parseJsonOrKeep(text) : text;
}

export function parseJsonOrKeep(text: string): unknown {
  try {
    return isNestedOver(text, maxSafeDepth) ? text : JSON.parse(text);
  } catch {
    return text;
  }
}

const maxNesting = 10;

/** Builds an object from name and value pairs. A repeated name makes an array, and `a[b]` a nested object. */
export function coerceObject(
  pairs: Iterable<[string, unknown]>,
  schema: Schema | undefined,
  schemas: NamedSchemas,
  depth = 0,
): unknown {
  const fields = allFieldsOf(schema, schemas);
  const { additionalProperties } = flattenAs("object", schema, schemas);
  const grouped = new Map<string, [inner: string, value: unknown][]>();
  for (const [key, value] of pairs) {
    const isLiteral = fields.has(key) || depth >= maxNesting;
    const [, name = key, first = "", rest = ""] = isLiteral ? [] : (/^([^[]+)\[([^[\]]*)\](.*)$/s.exec(key) ?? []);
    const group = grouped.get(name) ?? [];
    group.push([first + rest, value]);
    grouped.set(name, group);
  }
  const members = [...grouped].map(([name, group]): [string, unknown] => {
    const field = fields.get(name) ?? additionalProperties;
    const isList = typesOf(field, schemas).includes("array");
    const { items } = flattenAs("array", field, schemas);
    if (group.some(([inner]) => inner !== "")) {
      // `a[0][b]` is an object with numbers for names, which a list's schema turns into its values.
      const nested = coerceObject(group, isList ? { additionalProperties: items } : field, schemas, depth + 1);
      return [name, isList ? Object.values(nested as object) : nested];
    }
    const types = typesOf(isList ? items : field, schemas);
    const coerced = group.map(([, value]) => (typeof value === "string" ? coerce(value, types) : value));
    return [name, isList || coerced.length > 1 ? coerced : coerced[0]];
  });
  return Object.fromEntries(members);
}
