#!/usr/bin/env node
import { CommanderError } from "commander";
import { exitCodes } from "./exit-codes.js";
import { printError } from "./options.js";
import { createProgram } from "./program.js";

// A reader such as `head` may leave early, which is no reason to stop a mock or a clean-up.
process.stdout.on("error", () => undefined);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? exitCodes.fine : exitCodes.unusable;
  } else {
    printError(error);
    process.exitCode = exitCodes.unusable;
  }
}
