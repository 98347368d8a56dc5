import stringify from "json-stringify-pretty-compact";

/** JSON data as an expression. */
export function printData(value: unknown, maxLength = 120): string {
  // In an object literal, a plain "__proto__" key would set the prototype.
  return stringify(value, { maxLength }).replace(/(?<=[{,]\s*)"__proto__":/g, '["__proto__"]:');
}
