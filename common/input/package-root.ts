import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder that holds `specs/` and `templates/`, whether this code runs from the source or from `dist/`. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve("livespec/package.json"));
