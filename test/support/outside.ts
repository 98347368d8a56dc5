import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "vitest";
import { runProgram } from "./processes.js";
import { repoRoot } from "./project.js";

/** The path of an outside program. Without it the test is skipped, or under CI fails. */
export function requireProgram(context: TestContext, name: string) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (path) return path;
  if (process.env.CI === "true") throw new Error(`${name} is not installed`);
  return context.skip(`${name} is not installed`);
}

/** The folder of packages that a variable names, as `.ci/run` sets it. Without it the test is skipped, or under CI fails. */
export function installedFolder(context: TestContext, variable: string) {
  const folder = process.env[variable];
  if (folder) return folder;
  const absent = `${variable} names no folder with the packages that .ci/run installs`;
  if (process.env.CI === "true") throw new Error(absent);
  return context.skip(absent);
}

/** A file among other people's API descriptions, which are not part of this project. Without it the test is skipped. */
export function corpusFile(context: TestContext, name: string) {
  const path = join(process.env.LIVESPEC_CORPUS ?? join(repoRoot, "../shared/corpus"), name);
  return existsSync(path) ? path : context.skip("the corpus of outside API descriptions is absent");
}

/** Debian's Python packages belong to Debian's Python, which need not be the first on the PATH. */
export async function requirePython(context: TestContext, module = "ldap.syncrepl") {
  for (const python of ["/usr/bin/python3", "python3"]) {
    if ((await runProgram("sh", ["-c", `${python} -c "import ${module}"`])).code === 0) return python;
  }
  return requireProgram(context, `python3-${module.split(".")[0]}`);
}
