import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, withPosition } from "../../common/input/input-error.js";
import { readVouchedFiles, writeManifest } from "../cache/manifest.js";
import { type Drift, findDrift, isGenerated, removeWithEmptyFolders, writeAll } from "../emit/output-folder.js";
import type { FileSet } from "../emit/render-files.js";
import type { NeededPackages } from "../emit/standalone/needed-packages.js";
import type { Config } from "../model/model.js";
import { formatWarning } from "./load-contract.js";
import type { Output } from "./render-output.js";
import { type ContractOptions, resolveConfig } from "./resolve-config.js";

export interface GenerateOptions extends ContractOptions {
  /** A folder for a runnable server. Files that are already there are never touched. */
  skeleton?: string;
  /** Only report drift, and write nothing. */
  check?: boolean;
  /** Write code that imports nothing from livespec. */
  standalone?: boolean;
}

/** Every path is absolute. */
export interface GenerateResult {
  out: string;
  /** How the folder differed from the contract before this run. */
  drift: Drift[];
  written: string[];
  removed: string[];
  warnings: string[];
  /** What standalone code needs to have installed. */
  packages?: NeededPackages[];
}

export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  const config = resolveConfig(options);
  const { out } = config;
  const skeleton = options.skeleton === undefined ? undefined : resolve(options.skeleton);
  if (skeleton === out) throw new InputError("The skeleton needs a folder of its own, apart from the generated code.");

  const output = await outputOf(config, options.check ? undefined : skeleton);
  const { files, skeletonFiles, sources, packages } = output;
  const drift = findDrift(out, files, skeleton);
  const warnings = output.warnings.map(formatWarning);
  if (options.check) return { out, drift, written: [], removed: [], warnings, ...(packages && { packages }) };

  const generated = placeIn(out, files);
  refuseToOverwrite(generated.map(([file]) => file));
  const writes = new Map([
    ...generated.filter(([file]) => drift.some((each) => each.file === file)),
    ...(skeleton && skeletonFiles ? placeIn(skeleton, skeletonFiles) : []).filter(([file]) => !existsSync(file)),
  ]);
  writeAll(writes);
  if (sources) writeManifest(config, { sources, warnings: output.warnings }, files, packages);

  const leftovers = drift.filter(({ kind }) => kind === "leftover").map(({ file }) => file);
  const removed = leftovers.filter(isGenerated);
  for (const file of removed) removeWithEmptyFolders(file, out);
  const [stranger] = leftovers.filter((file) => !removed.includes(file));
  if (stranger !== undefined) {
    warnings.push(
      withPosition("warning: livespec did not write this file, so it stays, and --check calls it leftover.", {
        file: stranger,
      }),
    );
  }
  return { out, drift, written: [...writes.keys()], removed, warnings, ...(packages && { packages }) };
}

async function outputOf(config: Config, skeleton: string | undefined): Promise<Output> {
  const vouched = skeleton === undefined ? readVouchedFiles(config) : undefined;
  return vouched ?? (await import("./render-output.js")).renderOutput(config, skeleton);
}

function placeIn(folder: string, files: FileSet): [file: string, text: string][] {
  return [...files].map(([name, text]) => [join(folder, name), text]);
}

/** A folder with none of our files in it is someone's own source, where `types.ts` is a likely name. */
function refuseToOverwrite(files: string[]): void {
  const [file] = files.filter((each) => existsSync(each));
  if (file === undefined || files.some(isGenerated)) return;
  throw new InputError("livespec did not write this file and will not overwrite it. Choose another --out.", { file });
}
