import { mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { sha256 } from "../../common/input/sha256.js";
import { installationFingerprint } from "./fingerprints.js";
import { readSealed, writeSealed } from "./sealed-file.js";

const maxEntries = 200;
const maxBytes = 256 * 1024 * 1024;

/** What was stored under a key by this very installation. A missing or damaged entry is a miss. */
export function readCache(key: unknown): unknown {
  try {
    const name = entryName(key);
    return readSealed(join(cacheFolder(), name), name);
  } catch {
    // There may be no home folder.
    return undefined;
  }
}

/** The cache only saves time, so a failure to write it is no error. */
export function writeCache(key: unknown, value: unknown): void {
  try {
    const name = entryName(key);
    mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
    writeSealed(join(cacheFolder(), name), name, value);
    evictOldest();
  } catch {
    return;
  }
}

/** This also takes what a killed process left half written. Another process may be evicting at the same time. */
function evictOldest(): void {
  const entries = readdirSync(cacheFolder())
    .filter((name) => name.endsWith(".livespec"))
    .flatMap((name) => {
      const file = join(cacheFolder(), name);
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats?.isFile() ? { file, size: stats.size, time: stats.mtimeMs } : [];
    });
  let bytes = 0;
  for (const [index, { file, size }] of entries.sort((a, b) => b.time - a.time).entries())
    if ((bytes += size) > maxBytes || index >= maxEntries) rmSync(file, { force: true });
}

function cacheFolder(): string {
  const { LIVESPEC_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return LIVESPEC_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "livespec");
}

function entryName(key: unknown): string {
  return `${sha256(JSON.stringify([installationFingerprint(), key]))}.livespec`;
}
