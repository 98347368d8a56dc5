import { join } from "node:path";
import { sha256 } from "../../common/input/sha256.js";
import type { Warning } from "../documents/problems.js";
import { readIfPresent } from "../emit/output-folder.js";
import type { FileSet } from "../emit/render-files.js";
import type { NeededPackages } from "../emit/standalone/needed-packages.js";
import type { Config } from "../model/model.js";
import { installationFingerprint, runtimeSourceFingerprint } from "./fingerprints.js";
import { isCurrent, mapPaths, modelKey, MovablePaths, type Provenance } from "./provenance.js";
import { readSealed, writeSealed } from "./sealed-file.js";

const manifestName = ".livespec-manifest";

/** Committed with the code, it lets a fresh clone prove by hashes alone that generating again would change nothing. */
interface Manifest extends Provenance {
  /** The hash of each generated file. */
  outputs: Record<string, string>;
  packages?: NeededPackages[];
}

/** The output folder's own files, if the manifest vouches for them. It can never show that there is drift. */
export function readVouchedFiles(
  config: Config,
): { files: FileSet; warnings: Warning[]; packages?: NeededPackages[] } | undefined {
  const manifest = readSealed(...placeOf(config)) as Manifest | undefined;
  if (!manifest) return undefined;
  const provenance = mapPaths(manifest, new MovablePaths(config.out).locate);
  if (!isCurrent(provenance)) return undefined;
  const files: FileSet = new Map();
  for (const [name, hash] of Object.entries(manifest.outputs)) {
    const text = readIfPresent(join(config.out, name));
    if (text === undefined || sha256(text) !== hash) return undefined;
    files.set(name, text);
  }
  return { files, warnings: provenance.warnings, packages: manifest.packages };
}

/** It only saves time, so a failure to write it is no error. */
export function writeManifest(
  config: Config,
  provenance: Provenance,
  files: FileSet,
  packages?: NeededPackages[],
): void {
  const outputs = Object.fromEntries([...files].map(([name, text]) => [name, sha256(text)]));
  const manifest: Manifest = { ...mapPaths(provenance, new MovablePaths(config.out).spell), outputs, packages };
  try {
    if (JSON.stringify(readSealed(...placeOf(config))) !== JSON.stringify(manifest))
      writeSealed(...placeOf(config), manifest);
  } catch {
    return;
  }
}

function placeOf(config: Config): [file: string, key: unknown] {
  const { spell } = new MovablePaths(config.out);
  const { fixtures, users, populate, live, ldapSuffix, standalone, out } = config;
  const options = [users, populate, live, ldapSuffix, standalone ? runtimeSourceFingerprint() : undefined];
  const key = [installationFingerprint(), modelKey(config, spell), fixtures && spell(fixtures), options];
  return [join(out, manifestName), key];
}
