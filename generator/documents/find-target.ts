import { didYouMean } from "../../common/input/did-you-mean.js";
import { isObject } from "../../runtime/base/json.js";
import { contractLimits } from "./contract-limits.js";
import { type Cursor, Flaw } from "./cursor.js";
import { failAtLimit } from "./problems.js";

/** A reference that leads nowhere. It is fatal only where something that is served needs it. */
export class BrokenReference extends Flaw {
  constructor(reference: Cursor, problem: string) {
    super(
      reference,
      `${reference.path.at(-1) === "externalValue" ? "externalValue" : "$ref"} "${reference.text()}" ${problem}`,
    );
  }
}

/** One to a file or URL that is not at hand. The user can supply that, so no schema goes without it. */
export class MissingFile extends BrokenReference {}

const resolving = new Set<string>();

/** What a reference's JSON Pointer leads to. */
export function walkPointer(
  root: Cursor,
  keys: string[],
  reference: Cursor,
  follow: (cursor: Cursor) => Cursor,
): Cursor {
  if (resolving.has(reference.placeKey)) throw new BrokenReference(reference, "leads back to itself.");
  if (resolving.size >= contractLimits.chain) failAsTooLong(reference);
  resolving.add(reference.placeKey);
  try {
    return keys.reduce((cursor, key) => {
      // A pointer may run through another reference.
      const holder = cursor.get(key).value === undefined ? follow(cursor) : cursor;
      const member = holder.get(key);
      if (member.value !== undefined) return member;
      const hint = didYouMean(key, isObject(holder.value) ? Object.keys(holder.value) : []);
      throw new BrokenReference(reference, `points at nothing.${hint}`);
    }, root);
  } finally {
    resolving.delete(reference.placeKey);
  }
}

export function failAsTooLong(reference: Cursor): never {
  const { chain } = contractLimits;
  return failAtLimit(
    reference,
    `$ref "${reference.text()}" is in a chain of more than ${chain} references, which is the limit.`,
  );
}
