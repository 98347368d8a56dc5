import { InputError } from "../../common/input/input-error.js";
import { sha256 } from "../../common/input/sha256.js";
import { absent } from "../cache/provenance.js";
import { DocumentSet } from "../documents/document-set.js";
import { fetchText, NotFetched } from "../documents/fetch-documents.js";
import type { ContractFindings } from "../model/findings.js";
import type { Config } from "../model/model.js";
import { buildModel } from "./build-model.js";
import type { LoadedModel } from "./load-model.js";

/** Builds a model from the documents, with no cache. Importing this loads the heavy libraries. */
export async function readModel(config: Config): Promise<{ model: LoadedModel; findings: ContractFindings }> {
  const fetched = new Map<string, string | Error>();
  for (;;) {
    const documents = new DocumentSet(config.allowRemoteRefs ? fetched : undefined);
    const { problems } = documents;
    try {
      const { findings, ...model } = await buildModel(config, documents);
      problems.throwIfRefused();
      const sources = Object.fromEntries(
        [...documents.texts].map(([file, text]) => [file, text === undefined ? absent : sha256(text)]),
      );
      return { model: { ...model, sources, warnings: problems.warnings, isMovable: documents.isMovable }, findings };
    } catch (error) {
      if (error instanceof InputError) {
        problems.refuse(error);
        problems.throwIfRefused();
      }
      if (!(error instanceof NotFetched)) throw error;
      fetched.set(error.url, await fetchText(error.url));
    }
  }
}
