import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { runCli, runProgram } from "../support/processes.js";
import { repoRoot } from "../support/project.js";
import { releases, runMock, upgradedProject } from "./releases.js";
import { breaks, commandsOf, configKeysOf, exportsOf, routesOf, shapeOf } from "./surface.js";

test("a removal or a new requirement is a break, and an addition is none", () => {
  const released = { flags: ["a", "b"], gone: ["c"], "route requires": ["d", "e"] };
  const today = { flags: ["a", "z"], more: ["y"], "route requires": ["d", "x"] };
  expect(breaks(released, today)).toEqual(["flags lost b", "gone lost c", "route requires x now"]);
});

describe.for(releases)("today's livespec has from $name", (release) => {
  test("each export, and the methods and fields of the bundled contracts", () => {
    expect(breaks(release.json("exports.json"), exportsOf(repoRoot))).toEqual([]);
  });

  test("each exported value at run time", async () => {
    const modules = Object.entries<string[]>(release.json("exports.json")).filter(([name]) =>
      /^livespec\S*$/.test(name),
    );
    const values = modules.flatMap(([module, names], index) =>
      names
        .filter((name) => !name.startsWith("type "))
        .map((name) => `import { ${name} as ${name}${index} } from "${module}";`),
    );
    const project = upgradedProject(release);
    const file = project.write("imports.js", `${values.join("\n")}\nconsole.log("linked");`);
    expect(await runProgram(process.execPath, [file])).toMatchObject({ stderr: "", stdout: "linked\n" });
  });

  test("each command and flag", () => {
    expect(breaks(release.json("commands.json"), commandsOf(repoRoot))).toEqual([]);
  });

  test("each key of livespec.yaml", () => {
    expect(breaks(release.json("config.json"), configKeysOf(repoRoot))).toEqual([]);
  });

  test("each control route, with what it takes and answers", async () => {
    const { origin } = await runMock(repoRoot, ["subman"]);
    const document = parse(await (await fetch(`${origin}/_livespec/openapi.yaml`)).text());
    expect(breaks(release.json("control.json"), routesOf(document))).toEqual([]);
  });

  test.for(release.scenarios)("each check of $name, for --only and known-failing lists", async ({ name, contract }) => {
    const { root: cwd, path, write } = upgradedProject(release);
    const released: Record<string, string[]> = release.json(`${name}/checks.json`);
    cpSync(join(import.meta.dirname, "list-checks.mjs"), path("list-checks.mjs"));
    const listed = await runProgram(process.execPath, ["list-checks.mjs", contract], { cwd });
    expect(listed.code, listed.stderr).toBe(0);
    const checks = JSON.parse(listed.stdout).map((check: { name: string }) => check.name);
    expect(breaks({ checks: Object.keys(released) }, { checks })).toEqual([]);

    // A better guess may move a target to another check, but a list that names it must still be read.
    const lines = Object.entries(released).flatMap(([check, targets]) => targets.map((target) => `${check} ${target}`));
    const byHand = path(`known-failing/${name}.txt`);
    write("all.txt", [...lines, existsSync(byHand) ? readFileSync(byHand, "utf8") : ""].join("\n"));
    const { origin } = await runMock(cwd, [contract]);
    const flags = ["--read-only", "--known-failing", "all.txt", "--json", "report.json"];
    const groups = new Set(Object.keys(released).map((check) => check.split("/")[0]));
    const { code, stderr } = await runCli(
      ["verify", contract, "--url", origin, "--only", [...groups].join(), ...flags],
      { cwd },
    );
    // The mock passes, so the lines of the checks that ran are stale.
    expect(code, stderr).toBe(1);
    expect(JSON.parse(readFileSync(path("report.json"), "utf8")).stale).not.toEqual([]);
  });

  test("each field of the JSON report, in a run that a known-failing list lets pass", async () => {
    const { root: cwd, path } = upgradedProject(release);
    const { origin } = await runMock(cwd, ["contracts/garden"]);
    const body = JSON.stringify({ kind: "error", status: 500, on: "readGuide" });
    await fetch(`${origin}/_livespec/faults`, {
      method: "POST",
      body,
      headers: { "content-type": "application/json" },
    });
    const verify = ["verify", "contracts/garden", "--url", origin, "--read-only", "--only", "responses/read"];
    expect((await runCli(verify, { cwd })).code).toBe(1);

    const files = ["--known-failing", "known-failing/garden.txt", "--json", "report.json", "--junit", "report.xml"];
    const { code, stdout } = await runCli([...verify, "-H", "x-a: b", "--timeout", "30s", "--seed", "5", ...files], {
      cwd,
    });
    expect(code, stdout).toBe(0);
    const report = JSON.parse(readFileSync(path("report.json"), "utf8"));
    expect(breaks(release.json("report.json"), { report: shapeOf(report) })).toEqual([]);
    expect(report.seed).toBe(5);
    expect(readFileSync(path("report.xml"), "utf8")).toContain('<testsuite name="responses"');
  });
});
