import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile, withTsx } from "../support/compile.js";
import { runCli, startProgram } from "../support/processes.js";
import { releases, upgradedProject } from "./releases.js";
import { breaks, namesIn } from "./surface.js";

type Project = ReturnType<typeof upgradedProject>;

/** Each program but these is a file of `node:test` cases. */
const notRun = ["support.ts", "types.ts"];

async function expectProgramsToWork(project: Project) {
  expect.soft(await compile(project)).toBe("");
  for (const name of readdirSync(project.path("programs")).filter((each) => !notRun.includes(each))) {
    const args = ["--test-reporter=spec", ...withTsx(`programs/${name}`)];
    const { child, exited } = startProgram(process.execPath, args, { cwd: project.root });
    // A program that hangs must not hide what it printed, or how the others do.
    const deadline = setTimeout(() => child.kill(), 60_000);
    const { code, stdout, stderr } = await exited.finally(() => clearTimeout(deadline));
    expect.soft(code, `${name}\n${stdout}${stderr}`).toBe(0);
    expect.soft(stdout, name).toMatch(/ pass [1-9]/);
  }
}

describe.for(releases)("the programs of $name compile and run", { timeout: 300_000 }, (release) => {
  test("with the code that it generated", () => expectProgramsToWork(upgradedProject(release)));

  test("after generating again, which keeps every file and name", async () => {
    const project = upgradedProject(release);
    const own = readdirSync(project.path("contracts"));
    const folders = [...own, "subman"].map((name) => `recorded/${name}/generated`);
    const surface = () => ({
      ...namesIn(Object.fromEntries(folders.map((folder) => [folder, project.path(`${folder}/index.ts`)]))),
      files: folders.flatMap((folder) => readdirSync(project.path(folder)).map((file) => `${folder}/${file}`)),
    });
    const released = surface();

    for (const args of [...own.map((name) => [`contracts/${name}`]), ["subman", "--out", folders.at(-1)!]]) {
      const generate = (...more: string[]) => runCli(["generate", ...args, ...more], { cwd: project.root });
      // Old code may be stale, but must still be known as livespec's own.
      const before = await generate("--check");
      expect([0, 1], before.stderr).toContain(before.code);
      expect(before.stdout + before.stderr).not.toMatch(/hand-edited|leftover/);
      expect(await generate()).toMatchObject({ code: 0 });
    }
    expect.soft(breaks(released, surface())).toEqual([]);
    await expectProgramsToWork(project);
  });
});
