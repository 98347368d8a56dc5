import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, type Position, withPosition } from "../../common/input/input-error.js";
import { inputExists, withInputStore } from "../../common/input/input-files.js";
import { readAcceptedBreaks } from "../diff/accepted-breaks.js";
import { compareVersions } from "../diff/compare-versions.js";
import { listChanges } from "../diff/list-changes.js";
import { readVersion, type Version } from "../diff/version.js";
import { isUrl } from "../documents/fetch-documents.js";
import type { Config } from "../model/model.js";
import { readDeclared } from "./build-model.js";
import type { DiffOptions, DiffResult } from "./diff.js";
import { GitSnapshot } from "./git-snapshot.js";
import { formatWarning } from "./load-contract.js";
import { readDocuments } from "./read-model.js";
import { bundled, configName, type ContractOptions, resolveConfig } from "./resolve-config.js";

interface Loaded {
  version: Version;
  files: string[];
  warnings: string[];
}

export async function diffVersions({ old, base, accept, ...options }: DiffOptions): Promise<DiffResult> {
  if ((old === undefined) === (base === undefined))
    throw new InputError(
      "Name the old version once: livespec diff OLD NEW, or livespec diff [CONTRACT] --base GIT-REF.",
    );
  const accepted = accept === undefined ? new Map<string, Position>() : readAcceptedBreaks(resolve(accept));
  const { contract, overlay, dialect, allowRemoteRefs } = options;
  const config = resolveConfig(options);
  // A wrong name is refused before the slow part.
  const source =
    base === undefined
      ? resolveConfig({ contract: old, overlay, dialect, allowRemoteRefs })
      : GitSnapshot.at(base, folderOf(options));
  const now = await load(config);
  const before =
    source instanceof GitSnapshot ? await loadFromGit(source, base ?? "", options, config, now) : await load(source);

  const changes = listChanges(
    compareVersions({ old: before.version, new: now.version }),
    new Set(accepted.keys()),
    base,
  );
  const used = new Set(changes.filter((each) => each.accepted).map(({ key }) => key));
  const stale = [...accepted].filter(([key]) => !used.has(key));
  const named = [contract, old].flatMap((each = ".") => [resolve(each), resolve(each, configName)]);
  return {
    changes,
    ok: changes.every((each) => !each.breaking || each.accepted),
    stale: stale.map(([key, { line = 1 }]) => ({ key, line })),
    warnings: [
      ...now.warnings,
      ...(source instanceof GitSnapshot ? before.warnings : []),
      ...stale.map(([key, position]) =>
        withPosition(`warning: no break is "${key}" any more, so this line can go.`, position),
      ),
    ],
    files: [
      ...new Set([...now.files, ...before.files, ...named, ...(accept === undefined ? [] : [resolve(accept)])]),
    ].filter((file) => existsSync(file) && statSync(file).isFile()),
  };
}

async function load(config: Config): Promise<Loaded> {
  const { result, documents } = await readDocuments(config, async (fetched, each) => {
    const { draft, asyncapi, reading } = await readDeclared(fetched, each);
    return readVersion(draft, asyncapi, reading);
  });
  const files = [...documents.texts.keys()].filter((file) => !isUrl(file));
  return { version: result, files, warnings: documents.problems.warnings.map(formatWarning) };
}

/** Where to look for the repository. */
function folderOf({ contract, openapi = [], asyncapi = [] }: ContractOptions): string {
  const named = contract ?? openapi[0] ?? asyncapi[0];
  if (named === undefined || bundled.includes(named) || !existsSync(named)) return process.cwd();
  return statSync(named).isDirectory() ? resolve(named) : dirname(resolve(named));
}

/** Its warnings are about git. The flaws of the old version are past mending. */
async function loadFromGit(
  snapshot: GitSnapshot,
  base: string,
  options: ContractOptions,
  present: Config,
  now: Loaded,
): Promise<Loaded> {
  snapshot.load(now.files);
  const loaded = await withInputStore(snapshot.read, async () => {
    try {
      const config = configAtBase(options, present);
      return config.openapi.length + config.asyncapi.length > 0 ? await load(config) : undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw Object.assign(new InputError(`The contract cannot be read as it was at ${base}:\n${error.message}`), {
        position: error.position,
      });
    }
  });
  if (!loaded) {
    const version = { ...now.version, operations: [], webhooks: [], channels: [] };
    return { version, files: [], warnings: [`The contract did not exist at ${base}, so all of it is new.`] };
  }
  const [first, ...others] = loaded.files.filter((file) => snapshot.untracked.has(file) && existsSync(file));
  const rest = others.length > 0 ? ` and ${others.length} more` : "";
  const untracked =
    first === undefined
      ? []
      : [
          withPosition(`warning: git does not keep this file${rest}, so both versions read it as it is now.`, {
            file: first,
          }),
        ];
  const urls = [...present.openapi, ...present.asyncapi].filter(isUrl);
  const fetched = urls.map((file) =>
    withPosition("warning: git does not keep what a URL gives, so it is read as it is now.", { file }),
  );
  return { ...loaded, warnings: [...untracked, ...fetched] };
}

/** Documents may be older than the `livespec.yaml` that names them, and must not escape the comparison for that. */
function configAtBase(options: ContractOptions, present: Config): Config {
  const { contract = configName } = options;
  const entry = existsSync(contract) && statSync(contract).isDirectory() ? resolve(contract, configName) : contract;
  const config = bundled.includes(contract) || isUrl(contract) || inputExists(entry) ? resolveConfig(options) : present;
  const existing = (files: string[]): string[] => files.filter((file) => isUrl(file) || inputExists(file));
  return {
    ...config,
    openapi: existing(config.openapi),
    asyncapi: existing(config.asyncapi),
    overlay: existing(config.overlay),
  };
}
