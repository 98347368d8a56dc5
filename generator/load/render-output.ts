import { fixturesLimits } from "../../common/input/input-limits.js";
import { readText } from "../../common/input/read-text.js";
import { sha256 } from "../../common/input/sha256.js";
import type { Warning } from "../documents/problems.js";
import { type FileSet, renderFiles } from "../emit/render-files.js";
import { renderSkeleton } from "../emit/render-skeleton.js";
import { type NeededPackages, neededPackages } from "../emit/standalone/needed-packages.js";
import type { Config } from "../model/model.js";
import { loadModel } from "./load-model.js";
import { renderTypes } from "./render-types.js";

export interface Output {
  files: FileSet;
  warnings: Warning[];
  skeletonFiles?: FileSet;
  packages?: NeededPackages[];
  /** The hash of each input. Absent when hashes of local files could not vouch for the output. */
  sources?: Record<string, string>;
}

/** All that a contract gives, worked out in full. */
export async function renderOutput(config: Config, skeletonFolder: string | undefined): Promise<Output> {
  const model = await loadModel(config);
  const file = config.fixtures;
  const fixtures = file === undefined ? undefined : { file, text: readText(file, fixturesLimits) };
  const sources = { ...model.sources, ...(fixtures && { [fixtures.file]: sha256(fixtures.text) }) };
  return {
    files: renderFiles(model.contract, await renderTypes(model.typesDocument()), config, fixtures),
    warnings: model.warnings,
    packages: config.standalone ? neededPackages(model.contract) : undefined,
    skeletonFiles: skeletonFolder === undefined ? undefined : renderSkeleton(model.contract, skeletonFolder, config),
    sources: model.isMovable ? sources : undefined,
  };
}
