import { expect, test } from "vitest";
import { createProgram } from "../../cli/program.js";
import { resolveConfig } from "../../generator/load/resolve-config.js";
import manifest from "../../package.json" with { type: "json" };
import { parseArguments, wordsOf } from "../support/command-line.js";
import { runCli } from "../support/processes.js";
import { createProject } from "../support/project.js";

const commands = createProgram().commands.map((command) => command.name());

test.for([[], ...commands.map((name) => [name])])("the examples in the help of %j parse", async (command) => {
  const { stdout } = await parseArguments([...command, "--help"]);
  const examples = stdout.split("\nExamples:\n")[1].trim().split("\n").map(wordsOf);
  for (const [, ...args] of examples) {
    expect(await parseArguments(args)).toEqual({ ran: command[0] ?? args[0], stdout: "", stderr: "" });
  }
});

test.for([
  ["generate --chekc", "--check"],
  ["mock --prot 1", "--port"],
  ["verify --ulr http://localhost", "--url"],
  ["slapd --dri x", "--dir"],
  ["genrate", "generate"],
  ["--verison", "--version"],
])("%s suggests %s", async ([line, meant]) => {
  const { ran, stderr } = await parseArguments(line.split(" "));
  expect([ran, stderr]).toEqual(["", expect.stringContaining(`Did you mean ${meant}?`)]);
});

test.for([
  ["verify subman", "required option '--url <url>'"],
  ["generate --watch --check", "'--watch' cannot be used with option '--check'"],
])("%s is refused", async ([line, cause]) => {
  expect(await parseArguments(line.split(" "))).toMatchObject({ ran: "", stderr: expect.stringContaining(cause) });
});

test("a mistyped bundled name, dialect or key gets a suggestion", () => {
  expect(() => resolveConfig({ contract: "dito" })).toThrow('contract (subman, semp, ditto). Did you mean "ditto"?');
  expect(() => resolveConfig({ contract: "control" })).toThrow("control does not exist");
  expect(() => resolveConfig({ contract: "semp", dialect: "smep" })).toThrow('Did you mean "semp"?');
  const { root } = createProject({
    "a/livespec.yaml": "fixture: x",
    "b/livespec.yaml": "users: [{ name: a, pasword: b }]",
  });
  expect(() => resolveConfig({ contract: `${root}/a` })).toThrow(/:1:1 .*Did you mean "fixtures"\?/);
  expect(() => resolveConfig({ contract: `${root}/b` })).toThrow(/:1:20 .*Did you mean "password"\?/);
});

test("--version prints the package's, and NO_COLOR leaves no escape in the help", async () => {
  expect((await parseArguments(["--version"])).stdout).toBe(`${manifest.version}\n`);
  const { code, stdout } = await runCli(["mock", "--help"], { env: { NO_COLOR: "1", FORCE_COLOR: "1" } });
  expect([code, stdout.includes("\x1b"), stdout.includes("Examples:")]).toEqual([0, false, true]);
});
