import { type Command, Option } from "commander";
import { displayPath } from "../common/input/input-error.js";
import type { GenerateResult } from "../generator/load/generate.js";
import { exitCodes } from "./exit-codes.js";
import { contractCommand, type ContractFlags, printError, printWarnings, stopSignal } from "./options.js";

interface GenerateFlags extends ContractFlags {
  out?: string;
  skeleton?: string;
  check?: boolean;
  watch?: boolean;
}

export function addGenerateCommand(program: Command): void {
  contractCommand(program, "generate", "Write typed handlers, a validating server and a client.", [
    "livespec generate api.yaml --out src/api",
    "livespec generate subman --skeleton server",
    "livespec generate --check",
    "livespec generate --watch",
  ])
    .option("--out <dir>", "where the code goes (default: ./generated, or ./generated/<name> for a bundled contract)")
    .option("--skeleton <dir>", "also write a runnable server, never overwriting a file")
    .option("--check", "write nothing, and exit 1 if the code differs from the contract")
    .addOption(new Option("--watch", "generate again whenever a file of the contract changes").conflicts("check"))
    .action((contract: string | undefined, flags: GenerateFlags) =>
      (flags.watch ? keepGenerating : runGenerate)(contract, flags),
    );
}

async function runGenerate(contract: string | undefined, flags: GenerateFlags): Promise<void> {
  const { generate } = await import("../generator/load/generate.js");
  const result = await generate({ contract, ...flags });
  printWarnings(result.warnings);
  if (flags.check) reportDrift(result);
  else reportWrites(result);
}

async function keepGenerating(contract: string | undefined, flags: GenerateFlags): Promise<void> {
  const signal = stopSignal();
  const { watchInputs } = await import("./watch-inputs.js");
  await watchInputs(async () => {
    try {
      await runGenerate(contract, flags);
      console.log("Watching for changes.");
    } catch (error) {
      printError(error);
      console.error("Nothing was written. Watching for changes.");
    }
  }, signal);
}

function reportDrift({ out, drift }: GenerateResult): void {
  for (const { kind, file } of drift) console.log(`${kind.padEnd(12)}${displayPath(file)}`);
  if (drift.length === 0) return console.log(`${displayPath(out)} is up to date.`);
  console.log(`${displayPath(out)} differs from the contract. Run the same command without --check.`);
  process.exitCode = exitCodes.failed;
}

function reportWrites({ out, written, removed }: GenerateResult): void {
  for (const file of written) console.log(`wrote    ${displayPath(file)}`);
  for (const file of removed) console.log(`removed  ${displayPath(file)}`);
  if (written.length + removed.length === 0) console.log(`${displayPath(out)} is up to date.`);
}
