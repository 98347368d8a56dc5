import { EventEmitter, once } from "node:events";
import { readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { watch } from "chokidar";
import { onInputFile } from "../common/input/input-files.js";

/** A save is several writes, and "save all" is several saves. */
const quietMs = 75;

/** What each file looked like, by its path. */
type Versions = Map<string, string>;

/**
 * Runs a job, and again whenever a file that it read or looked for has changed, until the signal aborts. Runs never
 * overlap. A job that fails depends only on the files that it got to, so those are the ones to wait for.
 */
export async function watchInputs(job: () => Promise<void>, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const versions: Versions = new Map();
    // Taken before the file is read, so a save during the job is not missed.
    const cancel = onInputFile((file) => versions.set(file, versions.get(file) ?? versionOf(file)));
    await job().finally(cancel);
    try {
      while (!hasChanged(versions)) await watchFolders(versions, signal);
      await untilQuiet([...versions.keys()], signal);
    } catch (error) {
      if ((error as Error).name !== "AbortError") throw error;
    }
  }
}

/**
 * Resolves when a file has changed, or other folders need watching. A watch on the file itself would be lost when an
 * editor replaces it. Events are only a reason to look: the files' versions decide.
 */
async function watchFolders(versions: Versions, signal: AbortSignal): Promise<void> {
  const files = (): string[] => [...versions.keys()].flatMap((file) => withLinkTargets([file]));
  const folders = (): string[] => [...new Set(files().map(nearestFolder))];
  const layout = (): string => String(folders().map((folder) => [folder, statOf(folder)?.ino]));
  const watchedLayout = layout();
  const wanted = new Set([...files(), ...folders()]);
  const watcher = watch(folders(), { depth: 0, ignoreInitial: true, ignored: (path) => !wanted.has(path) });
  const activity = new EventEmitter();
  for (const name of ["ready", "raw", "all"] as const) watcher.on(name, () => activity.emit("look"));
  watcher.on("error", (error) => console.error(`warning: some changes may be missed: ${(error as Error).message}`));
  try {
    do {
      await once(activity, "look", { signal });
      await setTimeout(quietMs, undefined, { signal });
    } while (!hasChanged(versions) && layout() === watchedLayout);
  } finally {
    await watcher.close();
  }
}

async function untilQuiet(files: string[], signal: AbortSignal): Promise<void> {
  let versions: Versions;
  do {
    versions = new Map(files.map((file) => [file, versionOf(file)]));
    await setTimeout(quietMs, undefined, { signal });
  } while (hasChanged(versions));
}

function hasChanged(versions: Versions): boolean {
  return [...versions].some(([file, version]) => versionOf(file) !== version);
}

function versionOf(file: string): string {
  const stats = statOf(file);
  if (!stats) return "missing";
  // A folder's times change with the output that is written into it.
  return stats.isDirectory() ? "folder" : String([stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs]);
}

function nearestFolder(path: string): string {
  const folder = dirname(path);
  return folder === path || statOf(folder)?.isDirectory() ? folder : nearestFolder(folder);
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Follows the links from the first of some paths, even to a target that is missing for now. */
function withLinkTargets(paths: [string, ...string[]]): string[] {
  try {
    const target = resolve(realpathSync(dirname(paths[0])), readlinkSync(paths[0]));
    return paths.includes(target) ? paths : withLinkTargets([target, ...paths]);
  } catch {
    return paths;
  }
}
