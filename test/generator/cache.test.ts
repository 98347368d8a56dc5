import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { generate, loadContract } from "../../generator/index.js";
import { notesApi } from "../support/notes-api.js";
import { runCli } from "../support/processes.js";
import { createProject } from "../support/project.js";

const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

/** A contract of two files, with a cache of its own. */
function setUp() {
  const project = createProject({
    "api.yaml": notesApi.replace("{ type: string }", "{ $ref: text.yaml }"),
    "text.yaml": "type: string",
  });
  const [contract, cache, out] = ["api.yaml", "cache", "out"].map(project.path);
  vi.stubEnv("LIVESPEC_CACHE_DIR", cache);
  onTestFinished(() => void vi.unstubAllEnvs());
  /** With no manifest to go by, so that the cache is asked. */
  const results = async () => {
    rmSync(out, { recursive: true, force: true });
    await generate({ contract, out });
    return { files: contentsOf(out), contract: (await loadContract({ contract })).contract };
  };
  return { ...project, contract, cache, out, results };
}

test("a change is noticed in a file that is only referred to, even with its size and time kept", async () => {
  const { path, write, cache, results } = setUp();
  utimesSync(path("text.yaml"), 1000, 1000);
  const before = await results();
  const inodes = () => filesIn(cache).map((file) => statSync(file).ino);
  const stored = inodes();
  expect([await results(), inodes()]).toEqual([before, stored]);

  utimesSync(write("text.yaml", "type: number"), 1000, 1000);
  const after = await results();
  expect(after.contract.schemas.Text).toEqual({ type: "number" });
  rmSync(cache, { recursive: true });
  expect(await results()).toEqual(after);

  rmSync(path("text.yaml"));
  await expect(results()).rejects.toThrow("does not exist");
});

test.for<[string, (text: string, other: string) => string]>([
  ["empty", () => ""],
  ["cut short", (text) => text.slice(0, text.length / 2)],
  ["altered, but still JSON", (text) => text.replaceAll("string", "number")],
  ["another entry", (_, other) => other],
])("an entry that is %s is a miss", async ([, damage]) => {
  const { cache, results } = setUp();
  const expected = await results();
  const texts = Object.values(contentsOf(cache));
  expect(texts.length).toBeGreaterThan(1);
  filesIn(cache).forEach((file, index) => writeFileSync(file, damage(texts[index], texts.at(index - 1)!)));
  expect(await results()).toEqual(expected);
});

// Root may write to a read-only folder, so the other two stand in for it there.
test.for<[string, (cache: string) => void]>([
  ["is read-only", (cache) => chmodSync(cache, 0o500)],
  ["is a file", (cache) => (rmSync(cache, { recursive: true }), writeFileSync(cache, ""))],
  ["has folders for entries", (cache) => filesIn(cache).forEach((file) => (rmSync(file), mkdirSync(file)))],
])("a stale cache that %s only costs time", async ([, block]) => {
  const { write, cache, results } = setUp();
  const expected = await results();
  rmSync(cache, { recursive: true });
  write("text.yaml", "type: number");
  await results();
  write("text.yaml", "type: string");
  block(cache);
  onTestFinished(() => chmodSync(cache, 0o700));
  expect(await results()).toEqual(expected);
});

test("runs that fill one cache at once agree, and leave nothing half written", async () => {
  const { path, contract, cache, out, results } = setUp();
  const expected = await results();
  rmSync(cache, { recursive: true });
  const folders = [out, path("b"), path("c")];
  rmSync(out, { recursive: true });
  const runs = await Promise.all(folders.map((folder) => runCli(["generate", contract, "--out", folder])));
  expect(runs).toMatchObject(folders.map(() => ({ code: 0, stderr: "" })));
  for (const folder of folders)
    expect({ ...contentsOf(folder), ".livespec-manifest": "" }).toEqual({
      ...expected.files,
      ".livespec-manifest": "",
    });
  expect(readdirSync(cache).filter((name) => name.startsWith("."))).toEqual([]);
  expect(await results()).toEqual(expected);
});

test("the manifest hides no drift, and its loss or damage is none", async () => {
  const { write, contract, out, results } = setUp();
  const { files } = await results();
  const drifted = async () => (await generate({ contract, out, check: true })).drift.map(({ file }) => file);
  write("out/types.ts", `${files["types.ts"]}// edited\n`);
  expect(await drifted()).toEqual([join(out, "types.ts")]);
  write("out/types.ts", files["types.ts"]);
  write("text.yaml", "type: number");
  expect(await drifted()).toContain(join(out, "contract.ts"));
  write("text.yaml", "type: string");
  write("out/.livespec-manifest", files[".livespec-manifest"].replace("types.ts", "other.ts"));
  expect(await drifted()).toEqual([]);
  rmSync(join(out, ".livespec-manifest"));
  expect(await drifted()).toEqual([]);
});

test("the oldest entries go beyond 200, and other files stay", async () => {
  const { write, cache, results } = setUp();
  const old = Array.from({ length: 200 }, (_, index) => `${index}.livespec`);
  ["notes.txt", ...old].forEach((name, index) => utimesSync(write(`cache/${name}`, ""), index, index));
  await results();
  const names = readdirSync(cache);
  expect([names.length, names.includes("notes.txt"), names.includes(old[0])]).toEqual([201, true, false]);
});
