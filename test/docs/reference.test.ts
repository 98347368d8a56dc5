import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { exitCodes } from "../../cli/exit-codes.js";
import { createProgram } from "../../cli/program.js";
import { configKeys } from "../../generator/load/resolve-config.js";
import manifest from "../../package.json" with { type: "json" };
import { parseArguments, wordsOf } from "../support/command-line.js";
import { repoRoot } from "../support/project.js";
import { blocksOf, commandsIn, pages, proseOf, read } from "./pages.js";

/** The first cells of the table below a heading of the reference. */
function firstColumn(heading: string) {
  const section = proseOf("docs/reference.md").split(`# ${heading}\n`)[1].split("\n#")[0];
  return [...section.matchAll(/^\| (.*?) +\|/gm)].slice(2).map(([, cell]) => cell);
}
const namesBelow = (heading: string) =>
  firstColumn(heading).flatMap((cell) => [...cell.matchAll(/`([^` ]+)[^`]*`/g)].map(([, name]) => name));

test.for(createProgram().commands.map((command) => command.name()))("the reference has the flags of %s", (name) => {
  const program = createProgram();
  const help = program.createHelp();
  const options = [...program.options, ...help.visibleOptions(program.commands.find((each) => each.name() === name)!)];
  expect(
    new Set([
      ...(name === "init" ? ["-h", "--help", "-V", "--version"] : namesBelow("Every other command")),
      ...namesBelow(`\`${name}\``),
    ]),
  ).toEqual(new Set(options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat())));
});

test("the reference has each exit code, key of livespec.yaml and entry point, and no other", () => {
  expect(firstColumn("Command line").map(Number)).toEqual(Object.values(exitCodes));
  expect(new Set(namesBelow("livespec.yaml"))).toEqual(new Set(configKeys));
  expect(new Set(namesBelow("Entry points"))).toEqual(
    new Set(Object.keys(manifest.exports).map((path) => path.replace(".", "livespec"))),
  );
});

test("the reference has each of our environment variables, and no other", () => {
  const source = ["cli", "common", "conformance", "generator", "mock", "proxy", "runtime"].flatMap((folder) =>
    readdirSync(join(repoRoot, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => readFileSync(join(repoRoot, folder, name), "utf8")),
  );
  const variablesIn = (texts: string[]) => new Set(texts.join().match(/\bLIVESPEC_\w+/g));
  expect(variablesIn(namesBelow("Environment variables"))).toEqual(variablesIn(source));
});

test("the commands that need something of the reader's own have real flags", async () => {
  const blocks = pages.flatMap(blocksOf).filter(({ language }) => language === "bash");
  for (const { command } of blocks.flatMap(({ text }) => commandsIn(text))) {
    if (!command.startsWith("npx livespec ")) continue;
    const args = wordsOf(command).slice(2);
    expect(await parseArguments(args), command).toEqual({ ran: args[0], stdout: "", stderr: "" });
  }
});

/** As GitHub makes them from headings. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.for([...pages, "CONTRIBUTING.md", "examples/subman-server/README.md", "examples/library-server/README.md"])(
  "every link in %s leads to a file and a heading",
  (page) => {
    const dead = [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path === "" ? page : join(dirname(page), path);
      return !existsSync(join(repoRoot, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(dead.map(([link]) => link)).toEqual([]);
  },
);

test("the README links every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});
