import type { ClientFeatures } from "../call.js";
import { walkPages } from "./walk-pages.js";

/** The feature that gives a listing its `pages` and `all`. */
export const pages: NonNullable<ClientFeatures["pages"]> = (client, operation) => ({
  async *pages(input = {}) {
    for await (const { body } of walkPages(client, operation, input)) yield body ?? {};
  },
  async *all(input = {}) {
    for await (const { records } of walkPages(client, operation, input)) yield* records;
  },
});
