import { describe, expect, it } from "vitest";
import { freePort, runCli, startCli } from "../support/processes.js";
import { drop, isAddOfRename, startProxy } from "./proxy.js";
import { everything, mockUrl, serve } from "./servers.js";

const verifyArgs = (url: string, ...more: string[]): string[] => ["verify", "subman", "--url", url, ...more];

describe("livespec verify", () => {
  it("exits 0 on the mock, and runs only the chosen groups", async () => {
    const { code, stdout } = await runCli(verifyArgs(await mockUrl(), "--only", "ready,rename", "--seed", "5"));
    expect(stdout).toMatch(/^rename\/pair +\d+ passed$/m);
    expect(stdout).not.toContain("resume/");
    expect(stdout).toMatch(/\d+ passed, 0 failed, 0 warned, 10 skipped, 0 could not run in .* \(seed 5\)/);
    expect(code).toBe(0);
  });

  it("exits 1 with the rule, the expectation and the events", async () => {
    const url = await startProxy(await mockUrl(), drop(isAddOfRename));
    const { code, stdout } = await runCli(verifyArgs(url, "--only", "rename"));
    expect(stdout).toMatch(/FAILED {2}rename\/pair {2}\/realm\n {2}Rule: +E10: A rename is/);
    expect(stdout).toMatch(/Expected: +delete \S+, add \S+\n {2}Got: +delete \S+\n/);
    expect(stdout).toMatch(/\[stream 1\] entry id:.*"syncOp":"delete"/);
    expect(code).toBe(1);
  });

  it("exits 2 with one line when nothing listens", async () => {
    const url = `http://127.0.0.1:${await freePort()}`;
    const stderr = `Cannot reach ${url}: the connection was refused.\n`;
    expect(await runCli(verifyArgs(url))).toEqual({ code: 2, stdout: "", stderr });
  });

  it.for<[string[], string]>([
    [["--only", "renam"], 'Did you mean "rename"?'],
    [["--only", ","], "No group is named"],
    [["--timeout", "0"], "must be above 0"],
    [["-H", "Bearer hunter2hunter2"], "Header 1 must have the form"],
    [["--url", "ftp://me:hunter2@127.0.0.1"], "must start with http"],
  ])("exits 2 for %j", async ([flags, message]) => {
    const { code, stderr } = await runCli(verifyArgs(await mockUrl(), ...flags));
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("hunter2");
    expect(code).toBe(2);
  });

  it("exits 2 when nothing could be checked", async () => {
    const url = await serve((_, response) => response.writeHead(403).end());
    const { code, stdout } = await runCli(verifyArgs(url, "--only", "rename"));
    expect(stdout).toContain("Nothing could be checked.");
    expect(code).toBe(2);
  });

  it("sends the headers, and shows neither a credential nor an escape that the server echoes", async () => {
    const token = `secret${"0123456789".repeat(12)}`;
    const url = await serve(({ headers }, response) =>
      response.writeHead(400).end(`\x1b[2J\x9b\u202e ${headers.authorization}`),
    );
    const { stdout, stderr } = await runCli(
      verifyArgs(url, "--only", "rename", "-H", `Authorization: Bearer ${token}`),
    );
    expect(stdout).toContain("Bearer ***");
    for (const banned of ["secret", "0123456789", "\x1b", "\x9b", "\u202e"])
      expect(stdout + stderr).not.toContain(banned);
  });

  it("removes its records after Ctrl-C, and does not exit 0", async () => {
    const url = await mockUrl();
    const before = await everything(url);
    const run = startCli(verifyArgs(url));
    await run.waitFor(/ready\/replay/);
    run.child.kill("SIGINT");

    const { code, stdout } = await run.exited;
    expect(stdout).toContain("the run was interrupted");
    expect(stdout).toContain(" 0 failed");
    expect(code).toBe(1);
    expect(await everything(url)).toEqual(before);
  });
});
