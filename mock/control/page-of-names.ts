import { firstAfter } from "../state/resources/id-order.js";

/** `names` are in order. */
export function pageOfNames(
  names: readonly string[],
  { prefix = "", after, count = 100 }: { prefix?: string; after?: string; count?: number },
): { shown: string[]; hasMore: boolean } {
  const pastPrefix = firstAfter(names, prefix);
  const start = Math.max(
    names[pastPrefix - 1] === prefix ? pastPrefix - 1 : pastPrefix,
    after === undefined ? 0 : firstAfter(names, after),
  );
  const matches = names.slice(start, start + count + 1).filter((name) => name.startsWith(prefix));
  return { shown: matches.slice(0, count), hasMore: matches.length > count };
}
