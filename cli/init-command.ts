import type { Command } from "commander";
import { displayPath } from "../common/input/input-error.js";
import { formatExamples, printWarnings } from "./options.js";

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("Write livespec.yaml, package scripts and a CI workflow, overwriting nothing.")
    .argument("[document...]", "the paths or URLs of the OpenAPI and AsyncAPI documents (default: those found here)")
    .addHelpText("after", formatExamples(["livespec init", "livespec init api.yaml events.yaml"]))
    .action(runInit);
}

async function runInit(documents: string[]): Promise<void> {
  const { init } = await import("../generator/load/init.js");
  const { written, kept, warnings } = await init(documents);
  printWarnings(warnings);
  for (const file of written) console.log(`wrote    ${displayPath(file)}`);
  for (const file of kept) console.log(`kept     ${displayPath(file)}`);
  console.log("Next: npx livespec generate, and commit what it writes. npx livespec mock serves the contract.");
}
