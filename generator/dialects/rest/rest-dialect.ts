import { readCollections } from "../../inference/collections/read-collections.js";
import { inferBehaviour } from "../../inference/infer-behaviour.js";
import type { Dialect } from "../dialect.js";

/** Any contract. All that it does follows from the rules of `inference/`. */
export const dialect: Dialect = {
  complete(draft, reading) {
    const collections = readCollections(draft, reading);
    inferBehaviour({ ...draft, collections }, reading.findings);
    return { collections };
  },
};
