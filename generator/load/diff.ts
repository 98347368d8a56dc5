import type { Change } from "../diff/change.js";
import type { ContractOptions } from "./resolve-config.js";

/** The options that it shares with `loadContract` name the new version. Give either `old` or `base`. */
export interface DiffOptions extends Pick<
  ContractOptions,
  "contract" | "openapi" | "asyncapi" | "overlay" | "dialect" | "allowRemoteRefs"
> {
  /** The old version: anything that `contract` could be. */
  old?: string;
  /** A git ref. The old version is the same contract, as it was there. */
  base?: string;
  /** A file with the key of an accepted break on each line. */
  accept?: string;
}

export interface DiffResult {
  /** The worst first. */
  changes: Change[];
  /** False if a change is breaking or possibly breaking, and not accepted. */
  ok: boolean;
  /** The lines of `accept` that match no break. */
  stale: { key: string; line: number }[];
  warnings: string[];
  /** The local files that it read. */
  files: string[];
}

/** Compares the meaning of two versions of a contract. */
export async function diff(options: DiffOptions): Promise<DiffResult> {
  return (await import("./diff-versions.js")).diffVersions(options);
}
