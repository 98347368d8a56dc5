import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const repoRoot = resolve(import.meta.dirname, "../..");

/** An empty folder that goes when the test ends. */
export function createFolder() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "livespec-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name: string) => join(root, name);
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  return { root, path, write };
}

/** A temporary folder with the given files, in which this package is installed. */
export function createProject(files: Record<string, string | Buffer> = {}) {
  const { root, path, write } = createFolder();
  write("package.json", '{ "type": "module" }');
  mkdirSync(path("node_modules"));
  symlinkSync(repoRoot, path("node_modules/livespec"));
  symlinkSync(join(repoRoot, "node_modules/@types"), path("node_modules/@types"));
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, path, write };
}
