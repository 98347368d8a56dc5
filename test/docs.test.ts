import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { compile, withTsx } from "./support/compile.js";
import { requireProgram } from "./support/outside.js";
import { runCli, runProgram, startProgram } from "./support/processes.js";
import { createProject, repoRoot } from "./support/project.js";
import { startSubman } from "./support/subman.js";

const pages = [
  "README.md",
  ...readdirSync(join(repoRoot, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(join(repoRoot, page), "utf8");
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, text]) => text);
const readmeCommands = (start: string) =>
  blocks("README.md", "sh")
    .flatMap((block) => block.split("\n"))
    .filter((line) => line.startsWith(start))
    .map((line) => line.replace(/ +#.*/, ""));
const argumentsOf = (command: string) => command.split(" ").slice(2);

test("the manual's code compiles against the README's generated code, and prints what it says", async () => {
  const project = createProject();
  for (const command of readmeCommands("npx livespec generate")) {
    expect(await runCli(argumentsOf(command), { cwd: project.root }), command).toMatchObject({ code: 0 });
  }
  const examples = pages
    .flatMap((page) => blocks(page, "ts"))
    .flatMap((code) => {
      const name = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1];
      return name
        ? [
            {
              file: project.write(name, code),
              prints: [...code.matchAll(/\/\/ prints (.*)/g)].map(([, line]) => `${line}\n`).join(""),
            },
          ]
        : [];
    });
  expect(await compile(project)).toBe("");
  for (const { file, prints } of examples.filter((example) => example.prints !== "")) {
    expect(await runProgram(process.execPath, withTsx(file), { cwd: project.root })).toEqual({
      code: 0,
      stdout: prints,
      stderr: "",
    });
  }
}, 120_000);

test("the README's curl and verify lines work", async () => {
  const { host } = new URL((await startSubman()).url);
  const here = (command: string) => command.replace("localhost:3000", host);
  const [watch, rename] = readmeCommands("curl").map(here);
  const stream = startProgram("sh", ["-c", `exec ${watch}`]);
  await stream.waitFor(/event: ready/);
  await runProgram("sh", ["-c", rename]);
  await stream.waitFor(/"entryUUID":("[^"]+"),"syncOp":"delete".*"entryUUID":\1,"syncOp":"add"/s);
  const [verify] = readmeCommands("npx livespec verify").map(here);
  expect(await runCli(argumentsOf(verify))).toMatchObject({ code: 0 });
}, 120_000);

test.for(pages)("every link in %s leads to a file", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(repoRoot, dirname(page), target)))).toEqual([]);
});

test("the README's ldapsearch line shows a change made with curl", async (context) => {
  requireProgram(context, "ldapsearch");
  const { url, mock } = await startSubman();
  const search = startProgram("sh", [
    "-c",
    `exec ${readmeCommands("ldapsearch")[0].replace("ldap://127.0.0.1:1389", mock.ldapUrl)}`,
  ]);
  await search.waitFor(/refresh done/);
  await runProgram("sh", ["-c", readmeCommands("curl")[1].replace("localhost:3000", new URL(url).host)]);
  expect((await search.waitFor(/dn: (id=example.net).*modified/s))[1]).toBe("id=example.net");
});
