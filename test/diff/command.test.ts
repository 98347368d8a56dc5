import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { asAnnotations, asMarkdown, asText } from "../../cli/diff-reports.js";
import { diff } from "../../generator/index.js";
import { object, text } from "../support/contracts.js";
import { runCli } from "../support/processes.js";
import { createFolder } from "../support/project.js";
import { diffOf, taking } from "./diff-of.js";

const limited = (maxLength: number) => JSON.stringify({ ...text, maxLength });
const api = JSON.stringify(taking({ $ref: "../shared/name.json" }), null, 1);
const messagesOf = ({ changes }: { changes: { message: string }[] }) => changes.map(({ message }) => message);
const tightened = ["Name changed maxLength from 9 to 5."];

function createRepository(files: Record<string, string>) {
  const folder = createFolder();
  const git = (...args: string[]) =>
    execFileSync(
      "git",
      ["-c", "user.name=T", "-c", "user.email=t@example.com", "-c", "protocol.file.allow=always", ...args],
      {
        cwd: folder.root,
        encoding: "utf8",
        stdio: "pipe",
      },
    );
  const commit = () => [git("add", "-A"), git("commit", "--allow-empty", "-m", "Work")];
  git("init", "-b", "main");
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  commit();
  return { ...folder, git, commit };
}

test("it reads the config, overlay and references of a ref from a subfolder, and writes each report", async () => {
  const overlay = {
    overlay: "1.0.0",
    info: { title: "", version: "1" },
    actions: [{ target: "$.paths['/a']", update: { get: { responses: { 200: { description: "" } } } } }],
  };
  const { path, write, git } = createRepository({
    "api/livespec.yaml": "openapi: old.json\noverlay: overlay.json\n",
    "api/old.json": api,
    "api/overlay.json": JSON.stringify(overlay, null, 1),
    "shared/name.json": limited(9),
  });
  for (const name of ["api/old.json", "api/overlay.json"]) rmSync(path(name));
  write("api/livespec.yaml", "openapi: new.json\n");
  write("api/new.json", api);
  write("shared/name.json", limited(5));
  const state = () => [git("--no-optional-locks", "status", "--short"), readFileSync(path(".git/index"))];
  const before = state();

  const reports = createFolder();
  const flags = ["--json", reports.path("a/b.json"), "--markdown", reports.path("b.md")];
  const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: path(".") };
  const { code, stdout } = await runCli(["diff", "--base", "main", ...flags], { cwd: path("api"), env });
  expect({ code, state: state() }).toEqual({ code: 1, state: before });
  expect(stdout).toMatch(/main:overlay.json:\d+:\d+ {2}GET \/a was removed/);
  expect(stdout).toContain("::error file=shared/name.json,line=1,col=18,title=Breaking change::Name changed");
  expect(JSON.parse(readFileSync(reports.path("a/b.json"), "utf8")).changes[1]).toMatchObject({
    breaking: true,
    witness: "string",
  });
  expect(readFileSync(reports.path("b.md"), "utf8")).toContain("2 changes: 2 breaking.");
});

test("a contract that the ref lacks is all new, unless only its livespec.yaml is", async () => {
  const { path, write, commit } = createRepository({});
  write("api/api.json", api);
  write("shared/name.json", limited(9));
  expect(await diff({ contract: path("api/api.json"), base: "HEAD" })).toMatchObject({
    ok: true,
    changes: [{ message: "POST /a was added." }],
    warnings: ["The contract did not exist at HEAD, so all of it is new."],
  });
  commit();
  write("api/livespec.yaml", "openapi: api.json");
  write("shared/name.json", limited(5));
  expect(messagesOf(await diff({ contract: path("api"), base: "HEAD" }))).toEqual(tightened);
});

test("links and submodules are read as they were, and an ignored file with a warning", async () => {
  const linked = createRepository({ "api/api.json": api, "v1/name.json": limited(9) });
  symlinkSync("v1", linked.path("shared"));
  linked.commit();
  linked.write("v1/name.json", limited(5));
  expect(messagesOf(await diff({ contract: linked.path("api/api.json"), base: "HEAD" }))).toEqual(tightened);

  const outer = createRepository({ "api/api.json": api });
  outer.git("submodule", "add", createRepository({ "name.json": limited(9) }).root, "shared");
  outer.commit();
  outer.write("shared/name.json", limited(5));
  expect(messagesOf(await diff({ contract: outer.path("api/api.json"), base: "HEAD" }))).toEqual(tightened);

  const ignoring = createRepository({ "api/api.json": api, ".gitignore": "shared", "shared/name.json": limited(9) });
  const { warnings } = await diff({ contract: ignoring.path("api/api.json"), base: "HEAD" });
  expect(warnings).toEqual([expect.stringMatching(/name.json {2}warning: git does not keep this file/)]);
});

test("what git cannot give is explained", async () => {
  const { root, path, write, git, commit } = createRepository({ "api/api.json": api });
  write("shared/name.json", limited(9));
  commit();
  const against = (base: string, folder = root) => diff({ contract: `${folder}/api/api.json`, base });
  await expect(against("mian")).rejects.toThrow('git knows no branch, tag or commit "mian". Check its spelling');
  await expect(against("--help")).rejects.toThrow('and "--help" is none');
  await expect(against("HEAD~1")).rejects.toThrow(/as it was at HEAD~1:\n.*name.json, which does not exist/);
  git("clone", "--depth", "1", `file://${root}`, "shallow");
  await expect(against("HEAD~1", path("shallow"))).rejects.toThrow("This is a shallow clone");
  rmSync(path(".git"), { recursive: true });
  await expect(against("main")).rejects.toThrow("is not in a git repository");
});

test("an accepted break outlasts a move of its line, and does not cover the next one", async () => {
  const { write } = createFolder();
  const version = (name: string, maxLength: number, more = {}) =>
    write(name, JSON.stringify(taking(object({ ...more, name: { ...text, maxLength } })), null, 1));
  const old = version("old.json", 9);
  const [{ key }] = (await diff({ old, contract: version("new.json", 5) })).changes;
  const accept = write("accepted.txt", `# Agreed\r\n\r\n${key}\r\n`);
  expect(await diff({ old, contract: version("new.json", 5, { first: text }), accept })).toMatchObject({
    ok: true,
    stale: [],
  });
  expect(await diff({ old, contract: version("new.json", 4), accept })).toMatchObject({
    ok: false,
    stale: [{ key, line: 3 }],
  });
});

test.for([
  [["a.json"], "Name the old version once"],
  [["a.json", "a.json", "--base", "main"], "Name the old version once"],
  [["none.json", "a.json"], "none.json does not exist"],
  [["a.json", "a.json", "--json", "a.json"], "this one is an input"],
] as const)("diff %s exits with 2", async ([args, message]) => {
  const { root, write } = createFolder();
  write("a.json", JSON.stringify(taking(text)));
  expect(await runCli(["diff", ...args], { cwd: root })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a document's text stays text in every report", async () => {
  const value = "<b>[x](y)</b> `` @team 100%\n::warning::no ##[error] \u001b[2J";
  const operation = { paths: { [`/${value.replaceAll("#", "")}`]: { get: { responses: {} } } } };
  const old = taking({ enum: ["a", value] });
  const result = await diffOf({ ...old, paths: { ...old.paths, ...operation.paths } }, taking({ enum: ["a"] }));
  expect(result.changes).toHaveLength(2);
  for (const report of [asText(result), asAnnotations(result).join("\n"), asMarkdown(result)])
    expect(report).not.toMatch(/^\s*::warning|##\[|[^\P{Cc}\n]/mu);
  expect(asAnnotations(result)).toEqual(Array(2).fill(expect.stringMatching(/^::error [^\n]*100%25[^\n]*$/)));
  const outsideCode = asMarkdown(result).replace(/\\.|(`+).*?(?<!`)\1(?!`)/g, "");
  expect(outsideCode).not.toMatch(/[<[`@]/);
});
