import { sha256 } from "../cache/fingerprints.js";
import { DocumentSet } from "../documents/document-set.js";
import { fetchText, NotFetched } from "../documents/fetch-documents.js";
import { buildModel } from "./build-model.js";
import type { LoadedModel } from "./load-model.js";
import type { Config } from "./resolve-config.js";

/** Builds a model from the documents, with no cache. Importing this loads the heavy libraries. */
export async function readModel(config: Config): Promise<LoadedModel> {
  const fetched = new Map<string, string>();
  for (;;) {
    const documents = new DocumentSet(config.allowRemoteRefs ? fetched : undefined);
    try {
      const model = await buildModel(config, documents);
      const sources = Object.fromEntries([...documents.files].map(([file, { text }]) => [file, sha256(text)]));
      return { ...model, sources, warnings: documents.warnings, isMovable: documents.isMovable };
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      fetched.set(error.url, await fetchText(error));
    }
  }
}
