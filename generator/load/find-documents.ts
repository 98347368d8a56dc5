import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { displayPath, InputError } from "../../common/input/input-error.js";
import { readText } from "../../common/input/read-text.js";
import { type DocumentKind, kindOf } from "./document-kind.js";

const skippedFolders = /^(\..*|node_modules|vendor|dist|build|target|out|coverage|generated)$/;
const [maxDepth, maxEntries] = [6, 50_000];

/** The OpenAPI and the AsyncAPI document of a project: of each kind, the one nearest to its top. */
export function findDocuments(folder: string): string[] {
  const found = candidatesIn(folder).flatMap((file) => {
    const kind = kindIfAny(file);
    return kind ? { file, kind, depth: file.split(sep).length } : [];
  });
  if (found.length === 0)
    throw new InputError("There is no OpenAPI or AsyncAPI document here. Name one: livespec init api.yaml");
  return ["openapi", "asyncapi"].flatMap((wanted) => {
    const all = found.filter(({ kind }) => kind === wanted);
    const nearest = all.filter(({ depth }) => depth === all[0]?.depth).map(({ file }) => file);
    if (nearest.length < 2) return nearest;
    const names = nearest.slice(0, 10).map(displayPath).join(", ");
    throw new InputError(`There are several documents: ${names}. Name those of one API after livespec init.`);
  });
}

/** The nearest first. */
function candidatesIn(top: string): string[] {
  const files: string[] = [];
  const folders = [{ path: top, depth: 0 }];
  let count = 0;
  for (const { path, depth } of folders) {
    const entries = unlessUnreadable(() => readdirSync(path, { withFileTypes: true })) ?? [];
    if ((count += entries.length) > maxEntries)
      throw new InputError(
        `There are over ${maxEntries} files to look through. Name the documents after livespec init.`,
      );
    for (const entry of entries) {
      const child = join(path, entry.name);
      if (entry.isDirectory() && depth < maxDepth && !skippedFolders.test(entry.name))
        folders.push({ path: child, depth: depth + 1 });
      else if (/\.(ya?ml|json)$/i.test(entry.name)) files.push(child);
    }
  }
  return files;
}

function kindIfAny(file: string): DocumentKind | undefined {
  const text = unlessUnreadable(() => readText(file)) ?? "";
  return /(openapi|swagger|asyncapi)["']?\s*:\s*["']?\d/.test(text)
    ? unlessUnreadable(() => kindOf(file, text))
    : undefined;
}

/** A file that the user did not name is no error of theirs. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
