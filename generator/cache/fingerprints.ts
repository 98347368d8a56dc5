import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fixturesLimits } from "../../common/input/input-limits.js";
import { packageRoot } from "../../common/input/package-root.js";
import { readText } from "../../common/input/read-text.js";
import { sha256 } from "../../common/input/sha256.js";

/** The hash of an input's text. Undefined when it cannot be read, which a full run will explain. */
export function hashOfInput(file: string): string | undefined {
  try {
    return sha256(readText(file, fixturesLimits));
  } catch {
    return undefined;
  }
}

/** The build writes it into the command line's bundle, which then need not read each file at every start. */
declare const bundledFingerprint: string | undefined;

let ownCode = typeof bundledFingerprint === "string" ? bundledFingerprint : undefined;

/** Of livespec's own code. The version number would not do: it stays the same between commits installed from git. */
export function codeFingerprint(): string {
  const code = import.meta.url.endsWith(".ts") ? packageRoot : join(packageRoot, "dist");
  const parts = ["common", "generator", "runtime"].map((part) => join(code, part));
  return (ownCode ??= hashOfCode([...parts, join(packageRoot, "templates")]));
}

/** Standalone code has copies of these, and a change to a type leaves no trace in the compiled code. */
export function runtimeSourceFingerprint(): string {
  return hashOfCode([join(packageRoot, "runtime")]);
}

function hashOfCode(folders: string[]): string {
  const hash = createHash("sha256");
  const add = (folder: string): void => {
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.isDirectory()) add(join(folder, entry.name));
      else if (/(?<!\.d)\.([jt]s|hbs)$/.test(entry.name))
        hash.update(`${entry.name}\0`).update(readFileSync(join(folder, entry.name)));
    }
  };
  for (const folder of folders) add(folder);
  return hash.digest("hex");
}

let installation: string | undefined;

/** Of the code, the installed version of each dependency, and Node's major version, which decides what patterns it reads. */
export function installationFingerprint(): string {
  if (installation !== undefined) return installation;
  const require = createRequire(import.meta.url);
  const versionOf = (name: string): string | undefined => {
    // Not every package exports its package.json.
    const file = (require.resolve.paths(name) ?? [])
      .map((folder) => join(folder, name, "package.json"))
      .find(existsSync);
    return file && readPackage(file).version;
  };
  const { version, dependencies } = readPackage(join(packageRoot, "package.json"));
  const versions = [version, parseInt(process.versions.node), ...Object.keys(dependencies).map(versionOf)];
  return (installation = sha256(JSON.stringify([codeFingerprint(), versions])));
}

function readPackage(file: string): { version: string; dependencies: Record<string, string> } {
  return JSON.parse(readFileSync(file, "utf8")) as ReturnType<typeof readPackage>;
}
