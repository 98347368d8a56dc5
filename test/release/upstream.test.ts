import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, type TestContext, vi } from "vitest";
import { Client } from "ldapts";
import { requireProgram } from "../support/outside.js";
import { freePort, runProgram, startCli, startProgram } from "../support/processes.js";
import { type Release, releases, runMock, upgradedProject } from "./releases.js";
import type { Scenario } from "./scenario.js";
import { expectRecords } from "./stored-state.js";

const folderWith = (file: string, folders: string[]) => folders.find((folder) => existsSync(join(folder, file)));

/** A database with the release's entries, under its configuration and schema. */
async function restore(context: TestContext, release: Release, { name }: Scenario) {
  const slapadd = requireProgram(context, "slapadd");
  const project = upgradedProject(release);
  const dir = project.path(`recorded/${name}/upstream`);
  const schemas = folderWith("core.schema", [
    "/etc/ldap/schema",
    "/etc/openldap/schema",
    "/opt/homebrew/etc/openldap/schema",
    "/usr/local/etc/openldap/schema",
  ]);
  const config = release
    .text(`${name}/upstream/slapd.conf`)
    .replaceAll("@DIR@", dir)
    .replaceAll("@SCHEMAS@", schemas!)
    .replace(/^moduleload @MODULES@\/(.*)/gm, (_, module) => {
      // Some builds have the modules compiled in.
      const folder = folderWith(module, ["/usr/lib/ldap", "/usr/lib64/openldap", "/usr/lib/openldap"]);
      return folder ? `moduleload ${join(folder, module)}` : "";
    });
  const configFile = project.write(`recorded/${name}/upstream/slapd.conf`, config);
  mkdirSync(join(dir, "db"));
  const added = await runProgram(slapadd, ["-f", configFile, "-l", join(dir, "entries.ldif")]);
  expect(added.code, added.stderr).toBe(0);
  const port = await freePort();
  return { cwd: project.root, dir, configFile, port, url: `ldap://127.0.0.1:${port}` };
}

describe.for(releases)("the upstream that $name wrote", (release) => {
  describe.for(release.scenarios)("for $name", (scenario) => {
    const { name, contract, reads, laterWrite } = scenario;

    async function expectServed(cwd: string, url: string) {
      // With the same fixtures as then, the one that was deleted must not come back.
      const mock = await runMock(cwd, [contract, "--upstream", url, "--fixtures", `recorded/${name}/fixtures.yaml`]);
      expect(await mock.answers(reads)).toMatchObject(release.json(`${name}/upstream/answers.json`));
      await expectRecords(mock, release.json(`${name}/upstream/dump.json`));
      await mock.write(laterWrite);
    }

    test("is served, and takes writes, from a slapd with the old schema", async (context) => {
      const { cwd, configFile, url } = await restore(context, release, scenario);
      await startProgram(requireProgram(context, "slapd"), ["-f", configFile, "-h", url, "-d", "none"]).waitFor(
        /slapd starting/,
      );
      // slapd says so just before it listens.
      const probe = new Client({ url });
      await vi.waitFor(() => probe.bind("", ""), { timeout: 30_000 });
      await probe.unbind();
      await expectServed(cwd, url);
    });

    test("is served, and takes writes, after today's `livespec slapd` opens its folder", async (context) => {
      const { cwd, dir, port, url } = await restore(context, release, scenario);
      const slapd = startCli(["slapd", contract, "--dir", dir, "-p", String(port)], { cwd });
      // Only a signal that the command can catch stops its slapd too.
      onTestFinished(async () => void (slapd.child.kill(), await slapd.exited));
      await slapd.waitFor(/listening on/);
      await expectServed(cwd, url);
    });
  });
});
