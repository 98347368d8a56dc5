import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describeFileError, InputError } from "../../common/input/input-error.js";
import type { FileSet } from "./render-files.js";
import { isStamped, isUnedited } from "./stamp.js";

export interface Drift {
  /** An absolute path. */
  file: string;
  /** `stale` was generated from another contract or by another release, and `leftover` is no longer generated. */
  kind: "stale" | "hand-edited" | "missing" | "leftover";
}

/** How a folder differs from what would be generated. Git may have turned its line endings into CR LF. */
export function findDrift(folder: string, expected: FileSet, skeletonFolder?: string): Drift[] {
  const differing = [...expected].flatMap(([name, text]): Drift[] => {
    const file = join(folder, name);
    const actual = readIfPresent(file);
    if (actual === text) return [];
    return [{ file, kind: actual === undefined ? "missing" : isUnedited(actual) ? "stale" : "hand-edited" }];
  });
  const wanted = new Set([...expected.keys()].map((name) => join(folder, name)));
  const leftovers = filesUnder(folder, skeletonFolder).filter((file) => !wanted.has(file));
  return [...differing, ...leftovers.map((file): Drift => ({ file, kind: "leftover" }))];
}

export function isGenerated(file: string): boolean {
  return isStamped(readIfPresent(file) ?? "");
}

/** Writes every file or none: all are staged beside their places before the first is moved in. */
export function writeAll(files: ReadonlyMap<string, string>): void {
  const staged = (file: string): string => `${file}.${process.pid}.tmp`;
  const created: string[] = [];
  let current = "";
  try {
    for (const [file, text] of files) {
      current = file;
      const firstFolder = mkdirSync(dirname(file), { recursive: true });
      created.push(firstFolder ?? staged(file));
      writeFileSync(staged(file), text);
    }
    for (current of files.keys()) renameSync(staged(current), current);
  } catch (error) {
    for (const path of created) rmSync(path, { recursive: true, force: true });
    throw new InputError(`cannot be written: ${describeFileError(error)}`, { file: current });
  }
}

export function removeWithEmptyFolders(file: string, top: string): void {
  rmSync(file);
  for (let folder = dirname(file); folder !== top && readdirSync(folder).length === 0; folder = dirname(folder))
    rmdirSync(folder);
}

export function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8").replaceAll("\r\n", "\n");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new InputError(`cannot be read: ${describeFileError(error)}`, { file });
  }
}

/** Hidden files, packages, and a subfolder that holds another contract's code are not this output's business. */
function filesUnder(folder: string, skipped: string | undefined): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => !name.startsWith(".") && name !== "node_modules")
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
      return path === skipped || isGenerated(join(path, "types.ts")) ? [] : filesUnder(path, skipped);
    });
}
