import { sha256 } from "../../common/input/sha256.js";
import { DocumentSet } from "../documents/document-set.js";
import { fetchText, NotFetched } from "../documents/fetch-documents.js";
import type { ContractFindings } from "../model/findings.js";
import type { Config } from "../model/model.js";
import { buildModel } from "./build-model.js";
import type { LoadedModel } from "./load-model.js";

/** Builds a model from the documents, with no cache. Importing this loads the heavy libraries. */
export async function readModel(config: Config): Promise<{ model: LoadedModel; findings: ContractFindings }> {
  const fetched = new Map<string, string>();
  for (;;) {
    const documents = new DocumentSet(config.allowRemoteRefs ? fetched : undefined);
    try {
      const { findings, ...model } = await buildModel(config, documents);
      const sources = Object.fromEntries([...documents.files].map(([file, { text }]) => [file, sha256(text)]));
      return { model: { ...model, sources, warnings: documents.warnings, isMovable: documents.isMovable }, findings };
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      fetched.set(error.url, await fetchText(error));
    }
  }
}
