import { readCache, writeCache } from "../cache/cache.js";
import { readPrebuilt } from "../cache/prebuilt-models.js";
import { isCurrent, type LoadedContractModel, modelKey, type Provenance } from "../cache/provenance.js";
import { isUrl } from "../documents/fetch-documents.js";
import type { Config, Model } from "../model/model.js";

export interface LoadedModel extends Model, LoadedContractModel {
  /** Whether a copy of the contract's folder would read its own copies of the sources. */
  isMovable: boolean;
}

/** The contract alone, which is all that a mock or `verify` needs, and a fraction of the whole model. */
export async function loadContractModel(config: Config): Promise<LoadedContractModel> {
  return (
    readPrebuilt(config) ?? (readCurrent("contract", config) as LoadedContractModel | undefined) ?? readAndStore(config)
  );
}

/** The model of a contract, from the cache when none of its files has changed. */
export async function loadModel(config: Config): Promise<LoadedModel> {
  const cached = readCurrent("model", config) as (Omit<LoadedModel, "typesDocument"> & { types: string }) | undefined;
  if (cached) return { ...cached, typesDocument: () => cached.types };
  const model = await readAndStore(config);
  const types = model.typesDocument();
  store("model", config, { ...model, types });
  return { ...model, typesDocument: () => types };
}

async function readAndStore(config: Config): Promise<LoadedModel> {
  const { readModel } = await import("./read-model.js");
  const { model } = await readModel(config);
  store("contract", config, model);
  return model;
}

function readCurrent(kind: string, config: Config): Provenance | undefined {
  const cached = readCache([kind, modelKey(config)]) as Provenance | undefined;
  return cached && isCurrent(cached) ? cached : undefined;
}

function store(kind: string, config: Config, entry: Provenance & { types?: string }): void {
  if (!Object.keys(entry.sources).some(isUrl)) writeCache([kind, modelKey(config)], entry);
}
