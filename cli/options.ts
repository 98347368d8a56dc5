import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../common/input/input-error.js";

export interface ContractFlags {
  openapi?: string[];
  asyncapi?: string[];
  overlay?: string[];
  dialect?: string;
  allowRemoteRefs?: boolean;
}

/** A subcommand with the argument and flags that choose a contract. */
export function contractCommand(program: Command, name: string, description: string, examples: string[]): Command {
  return program
    .command(name)
    .description(description)
    .argument(
      "[contract]",
      "subman, semp, ditto, a folder holding livespec.yaml, or a document's path or URL (default: ./livespec.yaml)",
    )
    .optionsGroup("Contract options, each replacing its key in livespec.yaml:")
    .option("--openapi <file>", "an OpenAPI document (repeatable)", collect)
    .option("--asyncapi <file>", "an AsyncAPI document (repeatable)", collect)
    .option("--overlay <file>", "an OpenAPI Overlay to apply (repeatable)", collect)
    .option("--dialect <name>", "the API family (default: detected)")
    .optionsGroup("Options:")
    .option("--allow-remote-refs", "fetch documents that a $ref names by URL")
    .addHelpText("after", formatExamples(examples));
}

export function formatExamples(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(
      `It must be a whole number${max < Number.MAX_SAFE_INTEGER ? ` from 0 to ${max}` : ""}.`,
    );
  };
}

/** In milliseconds. */
export function duration(text: string): number {
  const [, amount, unit] = /^(\d*\.?\d+)(ms|s)?$/.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError("It must be a time such as 10, 2.5s or 500ms.");
  return Number(amount) * (unit === "ms" ? 1 : 1000);
}

/** An `InputError` says all that there is to say. Any other is our fault, and its stack helps. */
export function printError(error: unknown): void {
  console.error(error instanceof InputError ? error.message : error);
}

/** npm passes on a signal that the terminal has already sent, so a second one must not cut a clean stop short. */
export function stopSignal(names = ["SIGINT", "SIGTERM"]): AbortSignal {
  const controller = new AbortController();
  for (const name of names) process.on(name, () => controller.abort());
  return controller.signal;
}

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.error(warning);
}
