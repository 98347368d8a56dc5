import { join } from "node:path";
import { fixturesFile, repoRoot } from "./programs.js";

/** A plain contract of seven operations, and its events. */
export const plainDocument = join(repoRoot, "bench/plain/openapi.yaml");
export const plainEvents = join(repoRoot, "bench/plain/asyncapi.yaml");

/** Its fields but the id, which is `index + 1`. */
export function parcel(index: number): Record<string, unknown> {
  return {
    recipient: `Recipient ${(index * 7919) % 100_003}`,
    email: `r${index}@example.org`,
    grams: 100 + (index % 900),
    status: ["packed", "sent", "delivered"][index % 3],
    labels: ["fragile"],
    address: { street: `${index} High Street`, city: "Leeds" },
  };
}

/** Writes a fixtures file, and returns the arguments of a mock that loads it. */
export function parcelArguments(count: number): string[] {
  const parcels = Array.from({ length: count }, (_, index) => ({ id: index + 1, ...parcel(index) }));
  return ["--openapi", plainDocument, "--fixtures", fixturesFile({ "/parcels": parcels })];
}
