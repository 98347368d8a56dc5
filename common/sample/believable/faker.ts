import { createRequire } from "node:module";
import type { Faker } from "@faker-js/faker";

let loaded: Faker | undefined;

/** Loaded on first use, and in one locale. There is one instance, so the next call ends this one's sequence. */
export function seededFaker(seed: number): Faker {
  loaded ??= (createRequire(import.meta.url)("@faker-js/faker/locale/en") as { faker: Faker }).faker;
  loaded.seed(seed);
  return loaded;
}
