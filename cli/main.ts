import { CommanderError } from "commander";
import { exitCodes } from "./exit-codes.js";
import { printError } from "./options.js";
import { createProgram } from "./program.js";

// A reader such as `head` may leave early, which is no reason to stop a mock or a clean-up.
process.stdout.on("error", () => undefined);

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) printError(error);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? exitCodes.fine : exitCodes.unusable;
  });
