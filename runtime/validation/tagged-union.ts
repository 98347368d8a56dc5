import type { JsonObject } from "../base/json.js";
import { flatten, type Schema } from "../contract/schema.js";
import type { Check, Checks } from "./check.js";
import { markedFields } from "./lift-required.js";

interface Tagging {
  field: string;
  /** The values that choose each branch. */
  tags: unknown[][];
}

/** Finds a required field whose fixed values tell all branches apart. */
export function findTagging(branches: Schema[], { schemas, mark }: Checks): Tagging | undefined {
  const flat = branches.map((branch) => flatten(branch, schemas));
  if (flat.length < 2 || flat.some((branch) => branch.type !== "object")) return undefined;
  for (const field of flat[0]?.required ?? []) {
    const tags = flat.map(({ required, properties }) => {
      const tag = required?.includes(field) ? flatten(properties?.[field], schemas) : {};
      return "const" in tag ? [tag.const] : (tag.enum ?? []);
    });
    const all = tags.flat();
    const distinct = new Set(all).size === all.length && all.every(isPlainTag);
    if (!distinct || tags.some((values) => values.length === 0)) continue;
    if (!mark || !branches.some((branch) => markedFields(branch, mark, schemas).has(field))) return { field, tags };
  }
  return undefined;
}

/** An object or a long integer is not found again by identity. */
function isPlainTag(tag: unknown): boolean {
  return typeof tag === "number" ? Math.abs(tag) <= Number.MAX_SAFE_INTEGER : typeof tag !== "object";
}

/** Demands one of the tags. */
export function tagSchema({ field, tags }: Tagging): Schema {
  return { type: "object", required: [field], properties: { [field]: { enum: tags.flat() } } };
}

/** After `tagSchema` it accepts what the union does. It tries one branch, so that an error names that branch's field. */
export function taggedBranchCheck({ field, tags }: Tagging, branches: Check[]): Check {
  const byTag = new Map(tags.flatMap((values, index) => values.map((tag) => [tag, branches[index]])));
  return (value, place) => byTag.get((value as JsonObject)[field])?.(value, place);
}
