import { readText } from "../runtime/input/read-text.js";
import { readCache, sha256, writeCache } from "./cache.js";
import type { Config } from "./config.js";
import { DocumentSet, type Warning } from "./documents/document-set.js";
import { fetchText, isUrl, NotFetched } from "./documents/fetch-documents.js";
import type { Model } from "./model/build-model.js";

export interface LoadedModel extends Model {
  warnings: Warning[];
  /** Every file that the model was read from, with the hash of its text. */
  sources: Record<string, string>;
}

/** The model of a contract, from the cache when none of its files has changed. */
export async function loadModel(config: Config): Promise<LoadedModel> {
  const key = ["model", config.openapi, config.asyncapi, config.overlay, config.dialect];
  const cached = readCache(key) as LoadedModel | undefined;
  if (cached && Object.entries(cached.sources).every(([file, hash]) => hasHash(file, hash))) return cached;

  const loaded = await readModel(config, config.allowRemoteRefs ? new Map() : undefined);
  if (!Object.keys(loaded.sources).some(isUrl)) writeCache(key, loaded);
  return loaded;
}

async function readModel(config: Config, fetched: Map<string, string> | undefined): Promise<LoadedModel> {
  const { buildModel } = await import("./model/build-model.js");
  const documents = new DocumentSet(fetched);
  try {
    const model = await buildModel(config, documents);
    const sources = Object.fromEntries([...documents.files].map(([file, { text }]) => [file, sha256(text)]));
    return { ...model, sources, warnings: documents.warnings };
  } catch (error) {
    if (!(error instanceof NotFetched)) throw error;
    return readModel(config, new Map(fetched).set(error.url, await fetchText(error)));
  }
}

function hasHash(file: string, hash: string): boolean {
  try {
    return sha256(readText(file)) === hash;
  } catch {
    return false;
  }
}
