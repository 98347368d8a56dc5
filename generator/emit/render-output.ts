import { fixturesLimits } from "../../runtime/input/input-limits.js";
import { readText } from "../../runtime/input/read-text.js";
import { sha256 } from "../cache/fingerprints.js";
import type { Config } from "../config.js";
import type { Warning } from "../documents/document-set.js";
import { loadModel } from "../load-model.js";
import { type FileSet, renderFiles } from "./render-files.js";
import { renderSkeleton } from "./render-skeleton.js";

export interface Output {
  files: FileSet;
  warnings: Warning[];
  skeletonFiles?: FileSet;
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
    files: await renderFiles(model, config.users, fixtures),
    warnings: model.warnings,
    skeletonFiles:
      skeletonFolder === undefined ? undefined : renderSkeleton(model.contract, skeletonFolder, config.out),
    sources: model.isMovable ? sources : undefined,
  };
}
