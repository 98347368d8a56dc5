import { distance } from "fastest-levenshtein";

/** A sentence to append to an error, or nothing when no candidate is close. */
export function didYouMean(given: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(given.length / 4)) + 1;
  for (const candidate of candidates) {
    const apart = distance(given.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance && apart < candidate.length) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}
