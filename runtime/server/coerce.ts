import { flatten, type NamedSchemas, type Schema, typesOf } from "../contract/schema.js";
import { getOwn } from "../json.js";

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
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Builds an object from name and value pairs, in which a repeated name makes an array. */
export function coerceObject(pairs: Iterable<[string, unknown]>, schema: Schema, schemas: NamedSchemas): unknown {
  const { properties: own, additionalProperties, oneOf, anyOf } = flatten(schema, schemas);
  const inBranches = (oneOf ?? anyOf ?? []).flatMap((branch) =>
    Object.entries(flatten(branch, schemas).properties ?? {}),
  );
  const properties = { ...Object.fromEntries(inBranches), ...own };
  const grouped = new Map<string, unknown[]>();
  for (const [name, value] of pairs) {
    const values = grouped.get(name) ?? [];
    values.push(value);
    grouped.set(name, values);
  }
  const fields = [...grouped].map(([name, values]): [string, unknown] => {
    const field = getOwn(properties, name) ?? additionalProperties;
    const isList = typesOf(field, schemas).includes("array");
    const types = typesOf(isList ? flatten(field, schemas).items : field, schemas);
    const coerced = values.map((value) => (typeof value === "string" ? coerce(value, types) : value));
    return [name, isList || coerced.length > 1 ? coerced : coerced[0]];
  });
  return Object.fromEntries(fields);
}
