import { join, sep } from "node:path";
import { type Command, Option } from "commander";
import { displayPath } from "../common/input/input-error.js";
import type { GenerateResult } from "../generator/load/generate.js";
import { exitCodes } from "./exit-codes.js";
import { contractCommand, type ContractFlags, printError, printWarnings, stopSignal } from "./options.js";

interface GenerateFlags extends ContractFlags {
  out?: string;
  skeleton?: string;
  standalone?: boolean;
  check?: boolean;
  watch?: boolean;
}

export function addGenerateCommand(program: Command): void {
  contractCommand(program, "generate", "Write typed handlers, a validating server and a client.", [
    "livespec generate api.yaml --out src/api",
    "livespec generate subman --skeleton server",
    "livespec generate --standalone",
    "livespec generate --check",
    "livespec generate --watch",
  ])
    .option("--out <dir>", "where the code goes (default: ./generated, or ./generated/<name> for a bundled contract)")
    .option("--skeleton <dir>", "also write a runnable server, never overwriting a file")
    .option("--standalone", "write code that imports nothing from livespec, and so has no mock")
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
  const hasLeftovers = drift.some(({ kind }) => kind === "leftover");
  const more = hasLeftovers ? " Move any files of your own out of the folder." : "";
  console.log(`${displayPath(out)} differs from the contract. Run the same command without --check.${more}`);
  process.exitCode = exitCodes.failed;
}

function reportWrites({ out, written, removed, packages }: GenerateResult): void {
  const copies = join(out, "runtime") + sep;
  for (const [verb, files] of Object.entries({ wrote: written, removed })) {
    const own = files.filter((file) => !file.startsWith(copies));
    for (const file of own) console.log(`${verb.padEnd(9)}${displayPath(file)}`);
    const count = files.length - own.length;
    if (count > 0) console.log(`${verb.padEnd(9)}${count} ${count > 1 ? "files" : "file"} in ${displayPath(copies)}`);
  }
  if (written.length + removed.length === 0) return console.log(`${displayPath(out)} is up to date.`);
  if (!packages) return;
  console.log("The client needs no package. There is no mock.ts, since the mock needs livespec.");
  for (const each of packages) console.log(`For ${each.for}: npm install ${each.install.join(" ")}`);
}
