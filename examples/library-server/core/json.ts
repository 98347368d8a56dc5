import { randomUUID } from "node:crypto";

export type Fields = Record<string, unknown>;

/** Marks the strings that stand in for integers which a double cannot hold. */
const mark = randomUUID();
const stringOrNumber = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** Parses JSON, with large integers as bigints. */
export function parseExactly(text: string): unknown {
  const marked = text.replace(stringOrNumber, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

export function stringify(value: unknown): string {
  const marked = JSON.stringify(value, (_, each: unknown) => (typeof each === "bigint" ? `${mark}${each}` : each));
  return marked.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
}

export function without(fields: Fields, ...names: string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));
}

/** A merge patch. No patch of this API has a nested object. */
export function merge(fields: Fields, patch: Fields): Fields {
  const removed = Object.keys(patch).filter((name) => patch[name] === null);
  return without({ ...fields, ...patch }, ...removed);
}
