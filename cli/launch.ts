#!/usr/bin/env node
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { compileProgram } from "./compiled-program.js";

const program = compileProgram(fileURLToPath(new URL(".", import.meta.url)));
(program.runInThisContext() as (load: NodeJS.Require, url: string) => void)(
  createRequire(import.meta.url),
  import.meta.url,
);
