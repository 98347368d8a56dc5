const megabyte = 1024 * 1024;

/** How much one file may hold. `docs/limits.md` lists these. */
export interface FileLimits {
  /** What such a file is called in a refusal. */
  kind: string;
  bytes: number;
  values: number;
}

export const documentLimits: FileLimits = { kind: "a document", bytes: 64 * megabyte, values: 5_000_000 };
/** Node's longest string has just under 512 MB. */
export const fixturesLimits: FileLimits = { kind: "a fixtures file", bytes: 500 * megabyte, values: 30_000_000 };
export const acceptedBreaksLimits: FileLimits = { kind: "a list of accepted breaks", bytes: 8 * megabyte, values: 0 };

/** YAML takes several times the memory of JSON while it is parsed. */
export const maxYamlValues = 10_000_000;
export const maxNesting = 256;
export const tooDeep = `values are nested more than ${maxNesting} deep, which is the limit.`;

export const tooExpanded = "its aliases expand the file past the limit of 10 MB or 10 times its size.";

/** How many characters a text may come to with its aliases written out. */
export function maxExpansionOf(text: string): number {
  return 10 * Math.max(megabyte, text.length);
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatSize(bytes: number): string {
  return `${bytes / megabyte} MB`;
}

/** Made-up records for each collection. */
export const maxPopulate = 10_000;
