import { InputError } from "../../common/input/input-error.js";
import { sha256 } from "../../common/input/sha256.js";
import { absent } from "../cache/provenance.js";
import { DocumentSet } from "../documents/document-set.js";
import { fetchDocument, fetchText, isUrl, NotFetched } from "../documents/fetch-documents.js";
import type { Config } from "../model/model.js";
import { buildModel, type BuiltModel } from "./build-model.js";
import { kindOf } from "./document-kind.js";
import type { LoadedModel } from "./load-model.js";

/** Builds a model from the documents, with no cache. Importing this loads the heavy libraries. */
export async function readModel(
  config: Config,
): Promise<{ model: LoadedModel } & Pick<BuiltModel, "findings" | "asRead">> {
  const { result, documents, hasFetched } = await readDocuments(config, buildModel);
  const { findings, asRead, ...model } = result;
  const sources = Object.fromEntries(
    [...documents.texts].map(([file, text]) => [file, text === undefined ? absent : sha256(text)]),
  );
  const { warnings } = documents.problems;
  return { model: { ...model, sources, warnings, isMovable: documents.isMovable && !hasFetched }, findings, asRead };
}

/** Runs `read` again after each URL that it turns out to need, and throws all the errors that it found as one. */
export async function readDocuments<Result>(
  given: Config,
  read: (config: Config, documents: DocumentSet) => Promise<Result>,
): Promise<{ result: Result; documents: DocumentSet; hasFetched: boolean }> {
  const fetched = new Map<string, string | Error>();
  const config = await withUrlsFetched(given, fetched);
  const origins = [...fetched.keys()].map((url) => new URL(url).origin);
  const mayFetch = (url: string): boolean => config.allowRemoteRefs === true || origins.includes(new URL(url).origin);
  for (;;) {
    const documents = new DocumentSet(fetched, mayFetch);
    const { problems } = documents;
    try {
      const result = await read(config, documents);
      problems.throwIfRefused();
      return { result, documents, hasFetched: fetched.size > 0 };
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

/** Fetches the documents that the user named by URL, and files each under the kind that it turns out to be. */
async function withUrlsFetched(config: Config, fetched: Map<string, string | Error>): Promise<Config> {
  const events: string[] = [];
  for (const url of [...config.openapi, ...config.asyncapi, ...config.overlay].filter(isUrl)) {
    const text = await fetchDocument(url);
    fetched.set(url, text);
    if (config.openapi.includes(url) && kindOf(url, text) === "asyncapi") events.push(url);
  }
  return {
    ...config,
    openapi: config.openapi.filter((file) => !events.includes(file)),
    asyncapi: [...events, ...config.asyncapi],
  };
}
