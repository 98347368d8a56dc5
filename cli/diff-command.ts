import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import { describeFileError, InputError } from "../common/input/input-error.js";
import { exitCodes } from "./exit-codes.js";
import { contractCommand, type ContractFlags, printWarnings } from "./options.js";

interface DiffFlags extends ContractFlags {
  base?: string;
  accept?: string;
  json?: string;
  markdown?: string;
  github?: boolean;
}

export function addDiffCommand(program: Command): void {
  contractCommand(program, "diff", "Compare two versions of a contract, and fail if a change breaks clients.", [
    "livespec diff old.yaml new.yaml",
    "livespec diff --base origin/main",
    "livespec diff api.yaml --base v1.4.0 --accept accepted-breaks.txt --markdown changes.md",
  ])
    .argument("[new]", "the new version, which makes the first argument the old one")
    .usage("[options] OLD NEW\n       livespec diff [options] [CONTRACT] --base GIT-REF")
    .option("--base <ref>", "read the old version from this git branch, tag or commit")
    .option("--accept <file>", "a file with the key of an accepted break on each line")
    .option("--json <file>", "also write the changes as JSON")
    .option("--markdown <file>", "also write them as Markdown")
    .option("--github", "print GitHub annotations (default: when GITHUB_ACTIONS is true)")
    .action(runDiff);
}

async function runDiff(first: string | undefined, second: string | undefined, flags: DiffFlags): Promise<void> {
  const { json, markdown, github = process.env.GITHUB_ACTIONS === "true", ...options } = flags;
  const [{ diff }, reports] = await Promise.all([import("../generator/load/diff.js"), import("./diff-reports.js")]);
  const result = await diff({
    ...options,
    ...(second === undefined ? { contract: first } : { old: first, contract: second }),
  });
  printWarnings(result.warnings);
  if (json !== undefined) writeReport("--json", json, reports.asJson(result), result.files);
  if (markdown !== undefined) writeReport("--markdown", markdown, reports.asMarkdown(result), result.files);
  console.log(reports.asText(result));
  if (github) for (const line of reports.asAnnotations(result, flags.accept)) console.log(line);
  if (!result.ok) process.exitCode = exitCodes.failed;
}

/** It writes in place, since the file may be one that a CI runner has opened. */
function writeReport(flag: string, name: string, text: string, inputs: string[]): void {
  const file = resolve(name);
  if (inputs.includes(file))
    throw new InputError(`${flag} names the file to write, and this one is an input.`, { file });
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new InputError(`cannot be written: ${describeFileError(error)}`, { file });
  }
}
