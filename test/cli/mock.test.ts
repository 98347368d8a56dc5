import { expect, test } from "vitest";
import { apiAt } from "../support/api.js";
import { runCli, startCli } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { startSubman } from "../support/subman.js";

const onFreePorts = ["mock", "subman", "--port", "0", "--ldap-port", "0"];

async function startCliMock(...args: string[]) {
  const program = startCli([...onFreePorts, ...args]);
  return { ...program, api: apiAt((await program.waitFor(/listening on (http\S+)\n/))[1]) };
}

test.for(["SIGINT", "SIGTERM"] as const)(
  "it prints its address and each request, and stops on %s with a stream open",
  async (signal) => {
    const { api, child, exited } = await startCliMock();
    expect((await api.get("/_livespec/health")).status).toBe(200);
    await api.post("/realm", {});
    const stream = await api.live("/realm");
    child.kill(signal);

    expect(await stream.untilEnd()).toEqual([]);
    const { code, stdout, stderr } = await exited;
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(`curl -N '${api.url}/realm?subscribe=1'`);
    expect(stdout).toMatch(/^400 POST \/realm \d+ ms {2}body\.id is required\n200 GET \/realm\?subscribe=1 /m);
  },
);

test("--empty, --host and --quiet", async () => {
  const { api, child, exited } = await startCliMock("--empty", "--quiet", "--host", "127.0.0.2");
  expect(api.url).toContain("//127.0.0.2:");
  expect((await api.get("/realm")).body).toEqual([]);
  child.kill();
  expect((await exited).stdout).not.toContain("GET");
});

test("--fixtures replaces the contract's, and a broken one gets one line", async () => {
  const project = createProject({ "good.json": '{"/realm": [{"id": "mine"}]}', "bad.yaml": "/realm:\n  - id: []\n" });
  expect(await (await startCliMock("--fixtures", project.path("good.json"))).api.ids("/realm")).toEqual(["mine"]);
  expect(await runCli([...onFreePorts, "--fixtures", "bad.yaml"], { cwd: project.root })).toEqual({
    code: 2,
    stdout: "",
    stderr: "bad.yaml:2:5  id must be text, but is [].\n",
  });
});

test("a taken port gets one line", async () => {
  const { port } = new URL((await startSubman()).url);
  expect(await runCli([...onFreePorts, "--port", port])).toEqual({
    code: 2,
    stdout: "",
    stderr: `Cannot listen on 127.0.0.1:${port}: the port is in use.\n`,
  });
});
