import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { localPort } from "../../common/contract/local-port.js";
import { InputError } from "../../common/input/input-error.js";
import { readText } from "../../common/input/read-text.js";
import { writeAll } from "../emit/output-folder.js";
import { renderTemplate } from "../emit/render-template.js";
import { fetchDocument, isUrl } from "../documents/fetch-documents.js";
import { type DocumentKind, kindOf } from "./document-kind.js";
import { findDocuments } from "./find-documents.js";
import { loadContract } from "./load-contract.js";
import { addScripts } from "./package-scripts.js";
import { configName } from "./resolve-config.js";

export interface InitResult {
  written: string[];
  /** What was there already, and so was left as it is. */
  kept: string[];
  warnings: string[];
}

type Documents = Record<DocumentKind, string[]>;

const installCommands = [
  ["pnpm-lock.yaml", "corepack enable && pnpm install --frozen-lockfile"],
  ["yarn.lock", "corepack enable && yarn install --frozen-lockfile"],
  ["package-lock.json", "npm ci"],
] as const;

/** Sets up the working directory for a contract. It writes all or nothing, and overwrites nothing. */
export async function init(named: string[]): Promise<InitResult> {
  const folder = process.cwd();
  const configFile = join(folder, configName);
  const hasConfig = existsSync(configFile);
  if (hasConfig && named.length > 0)
    throw new InputError("this is already there. Add the documents to it, and run livespec init with no argument.", {
      file: configFile,
    });
  const documents = hasConfig ? undefined : await byKind(named.length > 0 ? named : findDocuments(folder));
  const { contract, warnings } = await loadContract(documents);
  const url = `http://localhost:${localPort(contract)}`;

  const packageFile = join(folder, "package.json");
  const scripts = addScripts(packageFile, {
    "api:generate": "livespec generate",
    "api:check": "livespec generate --check",
    "api:mock": "livespec mock",
    "api:diff": "livespec diff --base origin/main",
    "api:verify": `livespec verify --url ${url}`,
  });
  const repository = repositoryAround(folder) ?? folder;
  const workflowFile = join(repository, ".github/workflows/livespec.yml");
  const writes = new Map<string, string>();
  if (documents) writes.set(configFile, configText(documents, folder));
  if (scripts.text !== undefined) writes.set(packageFile, scripts.text);
  if (!existsSync(workflowFile)) {
    const [, install = "npm install"] =
      installCommands.find(([lock]) => [folder, repository].some((each) => existsSync(join(each, lock)))) ?? [];
    const subfolder = folder === repository ? undefined : JSON.stringify(pathFrom(repository, folder));
    writes.set(
      workflowFile,
      renderTemplate("init/workflow.yml", { install, subfolder, url, hasStart: scripts.hasStart }),
    );
  }
  writeAll(writes);
  const kept = [configFile, packageFile, workflowFile].filter((file) => !writes.has(file));
  return { written: [...writes.keys()], kept, warnings };
}

async function byKind(files: string[]): Promise<Documents> {
  const documents: Documents = { openapi: [], asyncapi: [] };
  for (const file of new Set(files.map((each) => (isUrl(each) ? each : resolve(each))))) {
    const kind = kindOf(file, isUrl(file) ? await fetchDocument(file) : readText(file));
    if (!kind)
      throw new InputError('this is no OpenAPI or AsyncAPI document: it has no version such as "openapi: 3.1.0".', {
        file,
      });
    documents[kind].push(file);
  }
  return documents;
}

function configText(documents: Documents, folder: string): string {
  const quoted = (file: string): string => {
    const path = isUrl(file) ? file : pathFrom(folder, file);
    return /^[a-z][\w./-]*\.\w+$/i.test(path) ? path : JSON.stringify(path);
  };
  const lines = Object.entries(documents).flatMap(([key, files]) =>
    files.length === 0
      ? []
      : `${key}: ${files.length === 1 ? files.map(quoted).join() : `[${files.map(quoted).join(", ")}]`}`,
  );
  const places = existsSync(join(folder, "src")) ? ["src/api", "src/generated"] : ["generated"];
  const out = places.find((place) => !existsSync(join(folder, place))) ?? "livespec-generated";
  return renderTemplate("init/livespec.yaml", { documents: lines.join("\n"), out });
}

function pathFrom(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, "/");
}

/** GitHub reads workflows only at the top of a repository. */
function repositoryAround(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryAround(dirname(folder));
}
