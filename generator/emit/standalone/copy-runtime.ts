import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { packageRoot } from "../../../common/input/package-root.js";
import type { FileSet } from "../render-files.js";

export const runtimeFolder = "runtime";

/** The copies are checked under `strict`, but a project may add options of its own, or lack the packages of an adapter. */
const heading = "/* eslint-disable */\n// @ts-nocheck\n";
const importOfLivespec = /^((?:import|export) (?:type )?(?:\* as (\w+)|\{([^}]*)\}) from )"livespec\/(\w+)";$/gm;
const reExport = /^(export (?:type )?)\{([^}]*)\}( from "[^"]+";\n)/gm;
const relativeImport = /(?:\bfrom |\bimport\()"(\.[^"]+)\.js"/g;

/** The same files, importing from a copy of the modules of `runtime/` that they reach. */
export function withOwnRuntime(files: FileSet): FileSet {
  const usedNames = new Map<string, Set<string>>();
  const redirect = (text: string): string =>
    text.replace(importOfLivespec, (_, start: string, namespace: string | undefined, list: string, entry: string) => {
      const module = posix.join(runtimeFolder, entry === "runtime" ? "" : entry, "index");
      const names = namespace === undefined ? list.split(",").map(sourceName) : membersOf(namespace, text);
      usedNames.set(`${module}.ts`, new Set([...(usedNames.get(`${module}.ts`) ?? []), ...names]));
      return `${start}"./${module}.js";`;
    });
  // Only `types.ts` has a user's text at the start of a line, and it imports nothing.
  const all = new Map([...files].map(([name, text]) => [name, name === "types.ts" ? text : redirect(text)]));

  const reached = new Set(usedNames.keys());
  for (const module of reached) {
    const source = readFileSync(join(packageRoot, module), "utf8").replaceAll("\r\n", "\n");
    const names = usedNames.get(module);
    const text = names ? withOnlyExports(source, names) : source;
    all.set(module, heading + text);
    for (const [, path] of text.matchAll(relativeImport)) reached.add(posix.join(posix.dirname(module), `${path}.ts`));
  }
  return all;
}

/** `A` in `type A as B`. */
function sourceName(specifier: string): string {
  return /^\s*(?:type )?(\w*)/.exec(specifier)?.[1] ?? "";
}

function membersOf(namespace: string, text: string): string[] {
  return Array.from(text.matchAll(new RegExp(`\\b${namespace}\\.(\\w+)`, "g")), ([, name = ""]) => name);
}

/** An entry point without the exports that nothing uses, so that their modules stay behind. */
function withOnlyExports(source: string, names: Set<string>): string {
  const trimmed = source.replace(reExport, (_, start: string, list: string, end: string) => {
    const kept = list
      .split(",")
      .map((each) => each.trim())
      .filter((each) => names.has(each.replace(/^.* /, "")) && each !== "");
    return kept.length === 0 ? "" : `${start}{ ${kept.join(", ")} }${end}`;
  });
  return trimmed || "export {};\n";
}
