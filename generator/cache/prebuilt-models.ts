import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../common/input/package-root.js";
import { sha256 } from "../../common/input/sha256.js";
import type { Config } from "../model/model.js";
import { codeFingerprint } from "./fingerprints.js";
import { isCurrent, type LoadedContractModel, mapPaths, modelKey, MovablePaths } from "./provenance.js";
import { readSealed, writeSealed } from "./sealed-file.js";

const folder = join(packageRoot, "dist", "models");
const paths = new MovablePaths();

/** A bundled contract's model as the package's build left it, so that the first run after an install is quick too. */
export function readPrebuilt(config: Config): LoadedContractModel | undefined {
  const stored = readSealed(...placeOf(config)) as LoadedContractModel | undefined;
  const model = stored && { ...stored, ...mapPaths(stored, paths.locate) };
  return model && isCurrent(model) ? model : undefined;
}

export function writePrebuilt(config: Config, model: LoadedContractModel): void {
  const { contract, dialectReason } = model;
  mkdirSync(folder, { recursive: true });
  writeSealed(...placeOf(config), { contract, dialectReason, ...mapPaths(model, paths.spell) });
}

function placeOf(config: Config): [file: string, key: unknown] {
  const name = sha256(JSON.stringify(modelKey(config, paths.spell))).slice(0, 16);
  return [join(folder, `${name}.livespec`), [name, codeFingerprint()]];
}
