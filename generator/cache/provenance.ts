import { join, relative, resolve, sep } from "node:path";
import { packageRoot } from "../../common/input/package-root.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { Warning } from "../documents/problems.js";
import type { Config } from "../model/model.js";
import { hashOfInput } from "./fingerprints.js";

/** What a result was made from, and what was said of it. */
export interface Provenance {
  /** Every file that was read, with the hash of its text. */
  sources: Record<string, string>;
  warnings: Warning[];
}

/** In place of a hash, for a file that could not be read. The result is stale once it can. */
export const absent = "absent";

export function isCurrent({ sources }: Provenance): boolean {
  return Object.entries(sources).every(([file, hash]) => (hashOfInput(file) ?? absent) === hash);
}

/** The parts of a config that decide the model. */
export function modelKey(
  { openapi, asyncapi, overlay, dialect, allowRemoteRefs = false }: Config,
  spell = (file: string) => file,
): unknown {
  return [openapi.map(spell), asyncapi.map(spell), overlay.map(spell), dialect, allowRemoteRefs];
}

const specsFolder = join(packageRoot, "specs");
const bundledMark = "livespec:";

/** Spells paths so that they hold in another checkout or installation: from a folder, or as one of our own files. */
export class MovablePaths {
  constructor(private readonly base: string = specsFolder) {}

  readonly spell = (file: string): string => {
    const isBundled = file.startsWith(specsFolder + sep);
    const path = relative(isBundled ? specsFolder : this.base, file).replaceAll(sep, "/");
    return isBundled ? bundledMark + path : path.replace(/^(?!\.\.\/)/, "./");
  };

  readonly locate = (path: string): string =>
    path.startsWith(bundledMark) ? join(specsFolder, path.slice(bundledMark.length)) : resolve(this.base, path);
}

export function mapPaths({ sources, warnings }: Provenance, change: (path: string) => string): Provenance {
  return {
    sources: Object.fromEntries(Object.entries(sources).map(([file, hash]) => [change(file), hash])),
    warnings: warnings.map(({ message, position }) => ({
      message,
      position: { ...position, file: change(position.file) },
    })),
  };
}

export interface LoadedContractModel extends Provenance {
  contract: Contract;
  /** Why it has its dialect. */
  dialectReason: string;
}
