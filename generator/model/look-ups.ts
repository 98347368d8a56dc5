/** `Map.groupBy`, which Node 20 lacks. Looking an item up in a whole list for each of another would be quadratic. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The entry whose key is the longest leading part of a path, in whole segments, short of the path itself. */
export function nearestAbove<T>(path: string, byPath: ReadonlyMap<string, T>): T | undefined {
  for (let end = path.lastIndexOf("/"); end >= 0; end = end === 0 ? -1 : path.lastIndexOf("/", end - 1)) {
    const found = byPath.get(path.slice(0, end));
    if (found !== undefined) return found;
  }
  return undefined;
}
