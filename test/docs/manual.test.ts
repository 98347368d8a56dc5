import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { compile, withTsx } from "../support/compile.js";
import { requireProgram } from "../support/outside.js";
import { runProgram } from "../support/processes.js";
import { createProject, repoRoot } from "../support/project.js";
import { blocksOf, commandsIn, pages } from "./pages.js";
import { Reader } from "./reader.js";

type Project = ReturnType<typeof createProject>;

const outsidePrograms = ["curl", "ldapsearch", "slapd"];
/** Its commands are the benchmarks. */
const notFollowed = ["docs/performance.md"];
const followed = pages.filter(
  (page) => !notFollowed.includes(page) && blocksOf(page).some(({ language, file }) => file ?? language === "sh"),
);
const isCode = ({ file }: { file?: string }) => file?.endsWith(".ts");
const importsOwnFiles = (code: string) => /from "\./.test(code);
/** Their code imports what the page generates, so it cannot be compiled with the rest. */
const generating = followed.filter((page) =>
  blocksOf(page).some((block) => isCode(block) && importsOwnFiles(block.text)),
);

function createReadersProject() {
  const project = createProject();
  mkdirSync(project.path("node_modules/.bin"));
  symlinkSync(join(repoRoot, "dist/bin/livespec.js"), project.path("node_modules/.bin/livespec"));
  symlinkSync(join(repoRoot, "node_modules/vitest"), project.path("node_modules/vitest"));
  symlinkSync(join(repoRoot, "node_modules/@playwright"), project.path("node_modules/@playwright"));
  return project;
}

function commandsOf({ language, text }: ReturnType<typeof blocksOf>[number]) {
  if (language !== "sh") return [];
  // Installing is the subject of test/install/, and the npm scripts are what runs this test.
  return commandsIn(text).filter(({ command }) => !command.startsWith("npm "));
}

/** Node's arguments for a snippet. tsx doubles its time, so only one that imports other TypeScript gets that. */
function runnable(file: string, code: string) {
  if (importsOwnFiles(code)) return withTsx(file);
  const script = ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
  return ["--input-type=module", "--eval", script];
}

async function follow(page: string, project: Project, reader: Reader) {
  for (const block of blocksOf(page)) {
    if (block.file) {
      const text = await reader.withOwnPorts(block.text);
      const file = project.write(block.file, text);
      const stdout = [...block.text.matchAll(/\/\/ prints (.*)/g)].map(([, line]) => `${line}\n`).join("");
      if (stdout !== "") {
        const result = await runProgram(process.execPath, runnable(file, text), { cwd: project.root });
        expect(result, block.file).toEqual({ code: 0, stdout, stderr: "" });
      }
    }
    for (const command of commandsOf(block)) await reader.type(command);
  }
}

test.for(followed)("following %s does what it says", { timeout: 120_000 }, async (page, context) => {
  const commands = blocksOf(page).flatMap(commandsOf);
  const uses = (program: string) => commands.some(({ command }) => command.split(" ").includes(program));
  for (const program of outsidePrograms.filter(uses)) requireProgram(context, program);
  const project = createReadersProject();
  const reader = new Reader(project.root, uses("playwright") ? { CHROMIUM: requireProgram(context, "chromium") } : {});
  try {
    await follow(page, project, reader);
    if (generating.includes(page) && !uses("tsc")) expect(await compile(project)).toBe("");
  } finally {
    // Killed outright, `livespec slapd` would leave its slapd behind.
    expect.soft(await reader.stop()).toEqual([]);
  }
});

test("the code on the other pages compiles", async () => {
  const project = createProject();
  for (const page of followed.filter((each) => !generating.includes(each))) {
    for (const { file, text } of blocksOf(page).filter(isCode)) project.write(join(page, file!), text);
  }
  expect(await compile(project)).toBe("");
});

test("the SubMan page's stream and syncrepl search both show its rename", async (context) => {
  requireProgram(context, "ldapsearch");
  const reader = new Reader(createReadersProject().root);
  const [watch, rename, search] = blocksOf("docs/subman.md").flatMap(commandsOf);
  for (const command of [watch, search, rename]) await reader.type(command);
  const [stream, consumer] = reader.running;
  await stream.waitFor(/event: ready.*"entryUUID":("[^"]+"),"syncOp":"delete".*"entryUUID":\1,"syncOp":"add"/s);
  await consumer.waitFor(/dn: id=example.net.*modified/s);
});
