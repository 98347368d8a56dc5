import type { AsyncAPIDocumentInterface, Diagnostic } from "@asyncapi/parser";
import { pascalCase } from "../../common/contract/words.js";
import { fillTemplate } from "../../runtime/contract/path-template.js";
import { bundle, type Grammar, pointerOf } from "./bundle.js";
import type { Cursor } from "./cursor.js";
import { type DocumentSet, isReference } from "./document-set.js";
import type { SchemaRegistry } from "./schema-registry.js";

/** Stands where a payload was, and holds its name in the registry. */
export const schemaNameKey = "x-livespec-schema";

const nameMaps = new Set(
  [
    "servers",
    "channels",
    "operations",
    "messages",
    "parameters",
    "variables",
    "securitySchemes",
    "correlationIds",
  ].concat(["messageTraits", "operationTraits", "serverVariables", "replies", "replyAddresses"]),
);
const data = new Set(["examples", "info", "scopes", "availableScopes"]);

export interface AsyncApiDocument {
  root: Cursor;
  parsed: AsyncAPIDocumentInterface;
}

export function checkAsyncApiVersion(root: Cursor): void {
  if (root.get("openapi").exists) root.get("openapi").failAtKey("this is an OpenAPI document, not an AsyncAPI one.");
  if (!root.get("asyncapi").exists) root.fail('this is not an AsyncAPI document: it has no "asyncapi" key.');
}

/**
 * The parser checks the structure and applies traits. It gets a bundle with no schemas in it, since it would expand
 * their references, and we keep them.
 */
export async function readAsyncApi(
  original: Cursor,
  registry: SchemaRegistry,
  documents: DocumentSet,
): Promise<AsyncApiDocument> {
  const root = bundle(original, grammarFor(original, registry, documents), documents);
  const version = root.get("asyncapi").text();
  const input = {
    ...root.object(),
    asyncapi: /^\d+\.\d+$/.test(version) ? `${version}.0` : version,
    info: { ...root.get("info").object(), version: root.at(["info", "version"]).text() },
  };
  const { Parser } = await import("@asyncapi/parser");
  const parser = new Parser({ ruleset: { core: true, recommended: false } });
  const { document, diagnostics } = await parser.parse(structuredClone(input));
  if (document) return { root, parsed: document };

  const problem = mostPrecise(diagnostics);
  return root.at(problem?.path ?? []).fail(`invalid AsyncAPI: ${problem?.message ?? "the parser gave no reason"}`);
}

function mostPrecise(diagnostics: Diagnostic[]): Diagnostic | undefined {
  const errors = diagnostics.filter(({ severity }) => severity.valueOf() === 0);
  return errors.toSorted((a, b) => b.path.length - a.path.length)[0];
}

function grammarFor(root: Cursor, registry: SchemaRegistry, documents: DocumentSet): Grammar {
  const homes = homesOfOutsideParts(root, documents);
  return {
    nameMaps,
    data,
    schemaAt: (key, member, holder) => {
      if (key === "schemaFormat") return "application/schema+json;version=draft-07";
      if (!["payload", "headers", "schema", "query", "key"].includes(key) || typeof member.value !== "object")
        return undefined;
      return key === "payload"
        ? { [schemaNameKey]: payloadName(member, holder, registry, documents) }
        : { type: "object" };
    },
    // The parser insists that an operation refers to its channel and messages, and does not merely equal them.
    pointerTo: (target, holder) => {
      if (target.source === root.source) return target.path[1] === "schemas" ? undefined : pointerOf(target.path);
      const steps = target.placeKey.split("\0");
      const [home] = steps
        .flatMap((_, index) => homes.get(steps.slice(0, index + 1).join("\0")) ?? [])
        .sort((a, b) => a.rank - b.rank);
      if (!home || home.holder.placeKey === holder.placeKey) return undefined;
      return pointerOf([...home.holder.path, ...target.path.slice(home.part.path.length)]);
    },
  };
}

interface Home {
  holder: Cursor;
  part: Cursor;
  /** Of several homes, the first in the document counts. */
  rank: number;
}

/** The channels and servers that the document takes from other files, by their place there. */
function homesOfOutsideParts(root: Cursor, documents: DocumentSet): Map<string, Home> {
  const homes = ["channels", "servers"]
    .flatMap((key) => (isReference(root.get(key)) ? [] : root.get(key).entries()))
    .filter(([, holder]) => isReference(holder))
    .map(([, holder], rank) => ({ holder, rank, part: documents.resolve(holder.get("$ref")) }));
  return new Map(homes.toReversed().map((home) => [home.part.placeKey, home]));
}

function payloadName(payload: Cursor, message: Cursor, registry: SchemaRegistry, documents: DocumentSet): string {
  const resolved = documents.follow(payload);
  const isWrapped = resolved.get("schemaFormat").exists;
  const format = (isWrapped ? resolved : message).get("schemaFormat");
  const wanted = pascalCase(message.get("name").optionalText() ?? message.path.slice(-1).join()) + "Payload";
  if (!format.exists || /asyncapi|openapi|schema\+(json|yaml)/.test(format.text())) {
    return registry.name(isWrapped ? resolved.get("schema") : payload, wanted);
  }
  documents.warn(format, `payloads in ${format.text()} are not read, so they are untyped and unchecked.`);
  return registry.add(wanted, {});
}

/** The URL of the first HTTP server, for a contract that has no OpenAPI document to give one. */
export function httpServerOf({ parsed }: AsyncApiDocument): string | undefined {
  const server = parsed
    .servers()
    .all()
    .find((each) => /^(https?|sse)$/.test(each.protocol()));
  const url = server && fillTemplate(server.url(), (name) => server.variables().get(name)?.defaultValue() ?? name);
  return url && `${server.protocol() === "https" ? "https" : "http"}://${url.replace(/^\w+:\/\//, "")}`;
}
