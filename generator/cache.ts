import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { packageRoot } from "./package-root.js";

const maxEntries = 200;

export function sha256(text: string | Buffer): string {
  return createHash("sha256").update(text).digest("hex");
}

/** What was stored under a key by this very code. A missing or damaged entry is a miss. */
export function readCache(key: unknown): unknown {
  try {
    const text = readFileSync(entryFile(key), "utf8");
    const json = text.slice(65);
    return text.startsWith(sha256(json)) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

/** The cache only saves time, so a failure to write it is no error. */
export function writeCache(key: unknown, value: unknown): void {
  try {
    const json = JSON.stringify(value);
    const temporary = join(cacheFolder(), `${randomUUID()}.livespec`);
    mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
    writeFileSync(temporary, `${sha256(json)}\n${json}`);
    renameSync(temporary, entryFile(key));
    evictOldest();
  } catch {
    return;
  }
}

function evictOldest(): void {
  const files = readdirSync(cacheFolder()).filter((name) => name.endsWith(".livespec"));
  if (files.length <= maxEntries) return;
  const dated = files.map((name) => join(cacheFolder(), name)).map((file) => ({ file, time: statSync(file).mtimeMs }));
  for (const { file } of dated.sort((a, b) => b.time - a.time).slice(maxEntries)) rmSync(file, { force: true });
}

function cacheFolder(): string {
  const { LIVESPEC_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return LIVESPEC_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "livespec");
}

function entryFile(key: unknown): string {
  return join(cacheFolder(), `${sha256(JSON.stringify([codeFingerprint(), key]))}.livespec`);
}

let fingerprint: string | undefined;

/** The version number would not do: it stays the same between commits that are installed from git. */
function codeFingerprint(): string {
  if (fingerprint !== undefined) return fingerprint;
  const hash = createHash("sha256").update(readFileSync(join(packageRoot, "package.json")));
  for (const relative of [".", "../runtime/contract", "../runtime/input"]) {
    const folder = fileURLToPath(new URL(relative, import.meta.url));
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /(?<!\.d)\.[jt]s$/.test(name),
    );
    for (const name of names.sort()) hash.update(readFileSync(join(folder, name)));
  }
  return (fingerprint = hash.digest("hex"));
}
