#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../runtime/input/input-error.js";
import { exitCodes } from "./exit-codes.js";
import { addGenerateCommand } from "./generate-command.js";
import { addMockCommand } from "./mock-command.js";
import { addSlapdCommand } from "./slapd-command.js";
import { addVerifyCommand } from "./verify-command.js";

const { version } = createRequire(import.meta.url)("livespec/package.json") as { version: string };

const program = new Command("livespec")
  .description("Typed code, a stateful mock and a conformance run from OpenAPI and AsyncAPI documents.")
  .version(version)
  .exitOverride();
addGenerateCommand(program);
addMockCommand(program);
addVerifyCommand(program);
addSlapdCommand(program);

// A reader such as `head` may leave early, which is no reason to stop a mock or a clean-up.
process.stdout.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? exitCodes.fine : exitCodes.unusable;
  } else {
    console.error(error instanceof InputError ? error.message : error);
    process.exitCode = exitCodes.unusable;
  }
}
