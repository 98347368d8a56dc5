import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { formatJUnit, formatReport, verify } from "../../conformance/index.js";
import { runCli } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { drop, isAddOfRename, startProxy } from "./proxy.js";
import { contractFor, mockUrl, serve } from "./servers.js";

describe("report files", () => {
  it("hold the verdict, and the server's text as text", async () => {
    const project = createProject();
    const url = await serve(({ headers }, response) =>
      response.writeHead(400).end(`]]><b>&\0\uffff ${headers.authorization}`),
    );
    const [json, junit] = [project.path("out/report.json"), project.path("out/report.xml")];

    const flags = ["--only", "rest/permissions-root", "--json", json, "--junit", junit];
    const { code } = await runCli([
      "verify",
      "subman",
      "--url",
      url,
      "-H",
      "Authorization: Bearer hunter2hunter2",
      ...flags,
    ]);

    const [data, xml] = [readFileSync(json, "utf8"), readFileSync(junit, "utf8")];
    expect(code).toBe(1);
    expect(JSON.parse(data)).toMatchObject({
      ok: false,
      counts: { failed: 1 },
      results: [{ findings: [{ rule: { id: "R16" } }] }],
    });
    expect(xml).toContain('<testsuite name="rest" tests="1" failures="1" errors="0" skipped="0">');
    expect(xml).toContain("]]&#62;&#60;b&#62;&#38;");
    for (const banned of ["hunter2", "\0", "\uffff"]) expect(data + xml).not.toContain(banned);
  });

  it("are refused before the run when they cannot be written", async () => {
    const { code, stdout, stderr } = await runCli([
      "verify",
      "subman",
      "--url",
      await mockUrl(),
      "--json",
      createProject().root,
    ]);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toContain("cannot be written: this is a folder");
  });
});

describe("a known-failing file", () => {
  async function run(list: string) {
    const url = await startProxy(await mockUrl(), drop(isAddOfRename));
    const knownFailing = createProject().write("known.txt", list);
    return verify({
      contract: contractFor("/realm", "/group"),
      url,
      only: ["rename/pair", "ready/empty"],
      knownFailing,
    });
  }

  it("accepts the failures that it lists, and ignores checks that did not run", async () => {
    const report = await run("# Until the next release\r\nrename/pair  # no add\r\n\r\nrest/create /realm\r\n");
    expect(report).toMatchObject({ ok: true, stale: [], counts: { failed: 2 } });
    expect(formatReport(report)).toContain("2 failed (2 known)");
    expect(formatJUnit(report)).toContain('tests="4" failures="0" errors="0" skipped="2"');
  });

  it("accepts a failure only on the target that it names", async () => {
    const { ok, results } = await run("rename/pair /group");
    expect(ok).toBe(false);
    expect(results.filter(({ known }) => known).map(({ target }) => target)).toEqual(["/group"]);
  });

  it("fails the run when a listed check passes", async () => {
    const report = await run("rename/pair\nready/empty /realm");
    expect(report).toMatchObject({ ok: false, stale: ["ready/empty /realm"] });
    expect(formatReport(report)).toMatch(/no longer fail.*\n {2}ready\/empty \/realm/);
    expect(formatJUnit(report)).toContain('<testsuite name="run" tests="1" failures="1"');
  });

  it.for([
    ["\nrename/pairs", /known.txt:2:1 {2}there is no check "rename\/pairs". Did you mean "rename\/pair"/],
    ["rename/pair /relm", /does not run on "\/relm". Did you mean "\/realm"/],
  ] as const)("is refused for %j", async ([list, message]) => {
    await expect(run(list)).rejects.toThrow(message);
  });
});
