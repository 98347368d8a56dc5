/** Limits on a contract as a whole. `docs/limits.md` lists them, with those on each file. */
export const contractLimits = {
  files: 20_000,
  urls: 200,
  /** Of all its files together. */
  bytes: 256 * 1024 * 1024,
  /** References that lead straight to another, or schemas that are made of another. */
  chain: 100,
  /** The schemas that one schema extends through `$ref` and `allOf`, each counted as often as it is reached. */
  extended: 2_000,
  /** The same, with `oneOf` and `anyOf` as well. */
  composed: 100_000,
};

/** How many values references may copy into documents of some size, or an overlay may select and add. */
export function maxCopiesFor(bytes: number): number {
  return Math.max(250_000, bytes);
}

/** The size of a value as the limit on copies counts it, where long text counts as several values. */
export function weightOf(value: unknown): number {
  if (typeof value === "string") return 1 + Math.floor(value.length / 100);
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((sum, member) => sum + weightOf(member), 1);
}
