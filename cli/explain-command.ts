import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/input/input-error.js";
import { contractCommand, type ContractFlags, printWarnings } from "./options.js";

interface ExplainFlags extends ContractFlags {
  json?: string;
}

export function addExplainCommand(program: Command): void {
  contractCommand(program, "explain", "Show what was inferred from a contract, why, and how to change it.", [
    "livespec explain api.yaml",
    "livespec explain api.yaml --json inferred.json",
  ])
    .option("--json <file>", "also write it as JSON")
    .action(runExplain);
}

async function runExplain(contract: string | undefined, flags: ExplainFlags): Promise<void> {
  const [{ explain }, { formatExplanation }, { writeAll }] = await Promise.all([
    import("../generator/load/explain.js"),
    import("./explanation-text.js"),
    import("../generator/emit/output-folder.js"),
  ]);
  const { explanation, warnings, files } = await explain({ contract, ...flags });
  printWarnings(warnings);
  const file = flags.json === undefined ? undefined : resolve(flags.json);
  if (file !== undefined && files.includes(file))
    throw new InputError("--json names the file to write, and this one is part of the contract.", { file });
  if (file !== undefined) writeAll(new Map([[file, `${JSON.stringify(explanation, null, 2)}\n`]]));
  console.log(formatExplanation(explanation));
}
