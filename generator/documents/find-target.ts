import { didYouMean } from "../../common/input/did-you-mean.js";
import { isObject } from "../../runtime/base/json.js";
import { contractLimits } from "./contract-limits.js";
import type { Cursor } from "./cursor.js";

const resolving = new Set<string>();

/** What a reference's JSON Pointer leads to. */
export function walkPointer(
  root: Cursor,
  keys: string[],
  reference: Cursor,
  follow: (cursor: Cursor) => Cursor,
): Cursor {
  if (resolving.has(reference.placeKey)) reference.fail(`$ref "${reference.text()}" leads back to itself.`);
  if (resolving.size >= contractLimits.chain) failAsTooLong(reference);
  resolving.add(reference.placeKey);
  try {
    return keys.reduce((cursor, key) => {
      // A pointer may run through another reference.
      const holder = cursor.get(key).value === undefined ? follow(cursor) : cursor;
      const member = holder.get(key);
      if (member.exists) return member;
      const hint = didYouMean(key, isObject(holder.value) ? Object.keys(holder.value) : []);
      return reference.fail(`$ref "${reference.text()}" points at nothing.${hint}`);
    }, root);
  } finally {
    resolving.delete(reference.placeKey);
  }
}

export function failAsTooLong(reference: Cursor): never {
  const { chain } = contractLimits;
  return reference.fail(
    `$ref "${reference.text()}" is in a chain of more than ${chain} references, which is the limit.`,
  );
}

const keywords = ["$id", "$anchor"] as const;
const identified = new WeakMap<object, Map<string, Cursor>>();

/** The schema in a file that calls itself by this `$id` or `$anchor`. */
export function identifiedBy(keyword: (typeof keywords)[number], name: string, root: Cursor): Cursor | undefined {
  if (typeof root.value !== "object" || root.value === null) return undefined;
  const index = identified.get(root.value) ?? indexOf(root);
  identified.set(root.value, index);
  return index.get(`${keyword} ${name}`);
}

function indexOf(root: Cursor): Map<string, Cursor> {
  const index = new Map<string, Cursor>();
  const pending = keywords.some((keyword) => root.source.text.includes(keyword)) ? [root] : [];
  for (const cursor of pending) {
    if (typeof cursor.value !== "object") continue;
    for (const keyword of keywords) {
      const { value } = cursor.get(keyword);
      if (typeof value === "string" && !index.has(`${keyword} ${value}`)) index.set(`${keyword} ${value}`, cursor);
    }
    const members = Array.isArray(cursor.value) ? cursor.items() : cursor.entries().map(([, member]) => member);
    for (const member of members) pending.push(member);
  }
  return index;
}
