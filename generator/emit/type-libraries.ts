import { createRequire } from "node:module";
import type * as OpenapiTypescript from "openapi-typescript";
import type * as Typescript from "typescript";

// An `import` would have Node scan TypeScript's nine megabytes twice more, which takes half a second.
const require = createRequire(import.meta.url);
export const ts = require("typescript") as typeof Typescript;

// The index would load Redocly as well, which is a sixth of a whole run. package.json pins the minor version for this.
type Library = typeof OpenapiTypescript;
export const transformSchema = require("openapi-typescript/dist/transform/index.cjs") as Library["transformSchema"];
export const { resolveRef } = require("openapi-typescript/dist/lib/utils.cjs") as Pick<Library, "resolveRef">;
/** Its builders of type nodes, and its printer. */
export const library = require("openapi-typescript/dist/lib/ts.cjs") as Pick<
  Library,
  Extract<keyof Library, `ts${string}`> | "addJSDocComment" | "astToString" | "oapiRef" | Constant
>;
type Constant = "BOOLEAN" | "NEVER" | "NULL" | "NUMBER" | "QUESTION_TOKEN" | "STRING" | "UNKNOWN";
