import { EventEmitter, once } from "node:events";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { watchInputs } from "../../cli/watch-inputs.js";
import { inputExists } from "../../common/input/input-files.js";
import { readText } from "../../common/input/read-text.js";
import { startCli } from "../support/processes.js";
import { createProject } from "../support/project.js";

/** Watches one file. `sees` waits until the latest run has read the given text. */
function follow(file: string, during = () => {}) {
  const seen: string[] = [];
  const runs = new EventEmitter();
  const controller = new AbortController();
  const done = watchInputs(async () => {
    seen.push(inputExists(file) ? readText(file) : "missing");
    during();
    runs.emit("run");
  }, controller.signal);
  onTestFinished(() => (controller.abort(), done));
  const sees = async (text: string) => {
    while (seen.at(-1) !== text) await once(runs, "run");
    // The watcher is then in place, so the next change reaches it as an event.
    await expect.poll(() => process.getActiveResourcesInfo()).toContain("FSEventWrap");
  };
  return { seen, sees };
}

test("a file is followed through saves by rename, deletion and the loss of its folder", async () => {
  const { path, write } = createProject();
  const { sees } = follow(path("a/b/file"));
  await sees("missing");
  write("a/b/file", "created");
  await sees("created");
  for (const text of ["renamed", "renamed again"]) {
    renameSync(write("a/b/.swap", text), path("a/b/file"));
    await sees(text);
  }
  rmSync(path("a/b/file"));
  await sees("missing");
  write("a/b/file", "back");
  await sees("back");
  rmSync(path("a"), { recursive: true });
  write("a/b/file", "checked out");
  await sees("checked out");
  renameSync(path("a/b"), path("a/c"));
  await sees("missing");
  renameSync(path("a/c"), path("a/b"));
  await sees("checked out");
});

test("a link is followed to its target", async () => {
  const { path, write } = createProject({ "elsewhere/target": "one" });
  mkdirSync(path("here"));
  symlinkSync(path("elsewhere/target"), path("here/link"));
  const { sees } = follow(path("here/link"));
  await sees("one");
  renameSync(write("elsewhere/.swap", "two"), path("elsewhere/target"));
  await sees("two");
  rmSync(path("elsewhere/target"));
  await sees("missing");
  write("elsewhere/target", "three");
  await sees("three");
});

test("a burst of saves is one run, and a save during a run is not missed", async () => {
  const file = createProject().write("file", "start");
  const late = ["during"];
  const { seen, sees } = follow(file, () => late.splice(0).forEach((text) => writeFileSync(file, text)));
  await sees("during");
  for (let count = 1; count <= 50; count++) writeFileSync(file, `save ${count}`);
  await sees("save 50");
  expect(seen).toEqual(["start", "during", "save 50"]);
});

test("generate --watch follows the contract's files as they come and go, and outlives broken edits", async () => {
  const document = (schema: string) =>
    `openapi: 3.1.0\ninfo: { title: Pets, version: "1" }\npaths: {}\ncomponents:\n  schemas:\n    Pet: ${schema}\n`;
  const { root, path, write } = createProject({
    "livespec.yaml": "openapi: api.yaml\n",
    "api.yaml": document("{ const: first }"),
  });
  const { child, output, exited, waitFor } = startCli(["generate", "--watch"], { cwd: root });
  const generated = (name: string) => readFileSync(path(`generated/${name}`), "utf8");
  const save = (name: string, text: string) => {
    output.stdout = output.stderr = "";
    write(name, text);
    return waitFor(/Watching for changes/);
  };
  await waitFor(/Watching for changes/);

  await save("api.yaml", document("{ $ref: parts/pet.yaml }"));
  expect(output.stderr).toMatch(/^api\.yaml:6:\d+ .*parts\/pet\.yaml, which does not exist\.\nNothing was written/);
  expect(generated("types.ts")).toContain('"first"');
  await save("parts/pet.yaml", "const: second");
  expect(generated("types.ts")).toContain('"second"');
  await save("parts/pet.yaml", "const: [");
  expect(output.stderr).toMatch(/^parts\/pet\.yaml:1:\d+ {2}invalid YAML/);
  await save("parts/pet.yaml", "const: third");
  expect(generated("types.ts")).toContain('"third"');

  const overlay = (title: string) =>
    `overlay: 1.0.0\ninfo: { title: t, version: "1" }\nactions: [{ target: $.info, update: { title: ${title} } }]`;
  write("overlay.yaml", overlay("Cats"));
  write("fixtures.yaml", "# none");
  await save("livespec.yaml", "openapi: api.yaml\noverlay: overlay.yaml\nfixtures: fixtures.yaml\n");
  await save("overlay.yaml", overlay("Dogs"));
  expect(generated("contract.ts")).toContain('"Dogs"');
  // The model now comes from the cache, and its files must be followed all the same.
  await save("fixtures.yaml", "# still none");
  expect(generated("mock.ts")).toContain("# still none");
  await save("parts/pet.yaml", "const: fourth");
  expect(generated("types.ts")).toContain('"fourth"');

  child.kill("SIGINT");
  expect(await exited).toMatchObject({ code: 0, stderr: "" });
});

test("generate --standalone --watch keeps the copy of the runtime to what the contract needs", async () => {
  const document = (more: string) => `openapi: 3.1.0\ninfo: { title: Pets, version: "1" }\npaths: {}\n${more}`;
  const { root, path, write } = createProject({ "api.yaml": document("") });
  const { child, output, exited, waitFor } = startCli(["generate", "api.yaml", "--standalone", "--watch"], {
    cwd: root,
  });
  const hasWebhooks = async (more: string) => {
    output.stdout = "";
    write("api.yaml", document(more));
    await waitFor(/Watching for changes/);
    return existsSync(path("generated/runtime/webhooks"));
  };
  await waitFor(/Watching for changes/);
  const body = "{ content: { application/json: { schema: { type: object } } } }";
  expect(await hasWebhooks(`webhooks: { born: { post: { requestBody: ${body} } } }`)).toBe(true);
  expect(await hasWebhooks("")).toBe(false);

  child.kill("SIGINT");
  expect(await exited).toMatchObject({ code: 0, stderr: "" });
});
