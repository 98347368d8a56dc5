import { createRequire } from "node:module";
import type * as OpenapiTypescript from "openapi-typescript";
import type * as Typescript from "typescript";

// An `import` would have Node scan TypeScript's nine megabytes twice more, which takes half a second.
const require = createRequire(import.meta.url);
export const ts = require("typescript") as typeof Typescript;
export const openapiTypescript = require("openapi-typescript") as typeof OpenapiTypescript;
