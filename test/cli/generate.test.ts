import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { apiAt } from "../support/api.js";
import { compile, withTsx } from "../support/compile.js";
import { notesApi } from "../support/notes-api.js";
import { runCli, startProgram } from "../support/processes.js";
import { createProject, repoRoot } from "../support/project.js";

function contents(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(
    files.map(({ parentPath, name }) => [
      join(parentPath, name).slice(folder.length),
      readFileSync(join(parentPath, name), "utf8"),
    ]),
  );
}

async function generated() {
  const project = createProject({ "api.yaml": notesApi, "livespec.yaml": "openapi: api.yaml\nout: api\n" });
  const run = (...args: string[]) => runCli(["generate", ...args], { cwd: project.root });
  expect((await run()).code).toBe(0);
  return { ...project, run, read: (name: string) => readFileSync(project.path(name), "utf8") };
}

test("with no cache and in another folder, SubMan gives the committed bytes", async () => {
  const project = createProject();
  const result = await runCli(["generate", "subman"], {
    cwd: project.root,
    env: { LIVESPEC_CACHE_DIR: project.path("cache") },
  });
  expect(result).toMatchObject({ code: 0, stderr: "" });
  const code = (root: string) => ({ ...contents(join(root, "generated/subman")), "/.livespec-manifest": undefined });
  expect(code(project.root)).toEqual(code(repoRoot));
});

test("--check names each kind of drift, writes nothing, and takes CR LF for no change", async () => {
  const project = await generated();
  project.write("api/index.ts", project.read("api/index.ts").replaceAll("\n", "\r\n"));
  expect(await project.run("--check")).toMatchObject({ code: 0, stdout: "api is up to date.\n" });

  project.write("api.yaml", notesApi.replace("description: The note", "description: A note"));
  project.write("api/client.ts", `${project.read("api/client.ts")}// mine\n`);
  project.write("api/old.ts", project.read("api/server.ts"));
  project.write("api/notes.txt", "mine");
  rmSync(project.path("api/events.ts"));
  const before = contents(project.path("api"));
  const { code, stdout } = await project.run("--check");
  expect(code).toBe(1);
  expect(
    stdout
      .split("\n")
      .slice(0, -2)
      .map((line) => line.replace(/ +/, " ")),
  ).toEqual([
    "stale api/types.ts",
    "missing api/events.ts",
    "hand-edited api/client.ts",
    "leftover api/notes.txt",
    "leftover api/old.ts",
  ]);
  expect(contents(project.path("api"))).toEqual(before);

  expect((await project.run()).stderr).toContain("api/notes.txt  warning");
  expect([existsSync(project.path("api/old.ts")), project.read("api/notes.txt")]).toEqual([false, "mine"]);
  rmSync(project.path("api/notes.txt"));
  expect((await project.run("--check")).code).toBe(0);
});

test("a failure leaves the output as it was, with one line and exit 2", async () => {
  const project = await generated();
  const before = contents(project.path("api"));
  project.write("api.yaml", notesApi.replace("schemas/Note", "schemas/Noet"));
  expect(await project.run()).toEqual({
    code: 2,
    stdout: "",
    stderr: 'api.yaml:14:31  $ref "#/components/schemas/Noet" points at nothing. Did you mean "Note"?\n',
  });
  project.write("api.yaml", notesApi.replace("getNote", "readNote"));
  expect(await project.run("--skeleton", "api.yaml/server")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^api.yaml\/server.*cannot be written.*\n$/),
  });
  expect(contents(project.path("api"))).toEqual(before);
});

test("someone's own types.ts is not overwritten", async () => {
  const project = createProject({ "api.yaml": notesApi, "src/types.ts": "mine" });
  const { code, stderr } = await runCli(["generate", "api.yaml", "--out", "src"], { cwd: project.root });
  expect([code, stderr]).toEqual([2, expect.stringContaining("src/types.ts  livespec did not write this file")]);
  expect(contents(project.path("src"))).toEqual({ "/types.ts": "mine" });
});

test("a skeleton compiles, answers 501, works once filled in, and is never overwritten", async () => {
  const project = createProject();
  const generate = () => runCli(["generate", "subman", "--skeleton", "server"], { cwd: project.root });
  await generate();
  const unfilled = readFileSync(project.path("server/handlers/realm.ts"), "utf8");
  const filled = unfilled.replace(
    /async getRealm\(\) \{\n.*\n/,
    "async getRealm({ path }) {\n return { status: 200, body: { id: path.realmId } };\n",
  );
  project.write("server/handlers/realm.ts", filled);
  const before = contents(project.path("server"));
  expect((await generate()).stdout).toBe("generated/subman is up to date.\n");
  expect(contents(project.path("server"))).toEqual(before);
  expect(await compile(project)).toBe("");

  const server = startProgram(process.execPath, withTsx("server/main.ts"), { cwd: project.root, env: { PORT: "0" } });
  const api = apiAt((await server.waitFor(/http:\S+/))[0]);
  expect(await api.get("/realm/a")).toMatchObject({ status: 200, body: { id: "a" } });
  expect(await api.get("/realm")).toMatchObject({ status: 501, body: { error_msg: "listRealms is not implemented" } });
  expect((await api.subscribe("/realm")).status).toBe(501);
  expect((await api.post("/realm", { id: 1 })).status).toBe(400);
});

test.for([
  [["generate", "submn"], 'Did you mean "subman"?'],
  [["generate"], "There is no livespec.yaml here"],
  [["generate", "subman", "--chek"], "--check"],
  [["generate", "subman", "--dialect", "x"], 'no dialect "x"'],
  [["generate", "--openapi", "gone.yaml"], "gone.yaml  cannot be read: no such file"],
  [["mock", "subman", "--port", "70000"], "0 to 65535"],
  [["mock", "subman", "--empty", "--fixtures", "x"], "cannot be used with"],
  [[], "Usage"],
] as const)("%j is bad usage", async ([args, message]) => {
  const { code, stderr } = await runCli([...args], { cwd: createProject().root });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
