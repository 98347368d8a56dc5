import { createRequire } from "node:module";
import { Command } from "commander";
import { addDiffCommand } from "./diff-command.js";
import { addExplainCommand } from "./explain-command.js";
import { addGenerateCommand } from "./generate-command.js";
import { addInitCommand } from "./init-command.js";
import { addMockCommand } from "./mock-command.js";
import { formatExamples } from "./options.js";
import { acceptPrismFlags } from "./prism-flags.js";
import { addProxyCommand } from "./proxy-command.js";
import { addSlapdCommand } from "./slapd-command.js";
import { addVerifyCommand } from "./verify-command.js";

const { version } = createRequire(import.meta.url)("livespec/package.json") as { version: string };

export function createProgram(): Command {
  const program = new Command("livespec")
    .description("Typed code, a stateful mock and a conformance run from OpenAPI and AsyncAPI documents.")
    .version(version)
    .exitOverride()
    .addHelpText(
      "after",
      formatExamples([
        "livespec init",
        "livespec generate api.yaml --out src/api",
        "livespec diff api.yaml --base origin/main",
        "livespec mock api.yaml",
        "livespec explain api.yaml",
        "livespec verify api.yaml --url http://localhost:4010",
      ]),
    );
  addInitCommand(program);
  addGenerateCommand(program);
  addDiffCommand(program);
  addMockCommand(program);
  addVerifyCommand(program);
  addProxyCommand(program);
  addExplainCommand(program);
  addSlapdCommand(program);
  for (const command of program.commands) if (/^(mock|proxy)$/.test(command.name())) acceptPrismFlags(command);
  return program;
}
