import type { Dialect } from "../../../../generator/dialects/dialect.js";
import { readCollections } from "../../../../generator/inference/collections/read-collections.js";

/** Every record of a toy API has its id in `tag`. */
export const dialect: Dialect = {
  detect: ({ operations }) => (operations.some(({ path }) => path === "/squeak") ? "it has /squeak" : undefined),
  complete: (draft, reading) => ({ collections: readCollections(draft, reading, "tag") }),
};
