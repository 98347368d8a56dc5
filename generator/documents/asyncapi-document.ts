import type { AsyncAPIDocumentInterface, Diagnostic } from "@asyncapi/parser";
import { pascalCase } from "../../common/contract/words.js";
import { isObject } from "../../runtime/base/json.js";
import { fillTemplate } from "../../runtime/contract/path-template.js";
import { asyncApi2Shape, asyncApi3Shape } from "./asyncapi-shapes.js";
import { bundle, type Grammar, pointerOf } from "./bundle.js";
import { type Cursor, Flaw, unlessFlawed } from "./cursor.js";
import { type DocumentSet, isReference } from "./document-set.js";
import type { SchemaRegistry } from "./schema-registry.js";

/** Stands where a payload was, and holds its name in the registry. */
export const schemaNameKey = "x-livespec-schema";
/** Stands where the schema of a parameter, or of headers, a query or a key was, and holds its index in `heldSchemas`. */
export const heldSchemaKey = "x-livespec-held";

/** The last minor version that the parser knows of each major one. */
const lastMinors = new Map([
  ["2", 6],
  ["3", 1],
]);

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
  heldSchemas: Cursor[];
}

export function checkAsyncApiVersion(root: Cursor): Cursor {
  if (root.get("openapi").exists) root.get("openapi").failAtKey("this is an OpenAPI document, not an AsyncAPI one.");
  if (!root.get("asyncapi").exists) root.fail('this is not an AsyncAPI document: it has no "asyncapi" key.');
  return root;
}

/**
 * The parser applies traits, and gives both versions one model. It gets a bundle with no schemas in it, since it would
 * expand their references, and we keep them. The result is a flaw only when nothing of the document can be read.
 */
export async function readAsyncApi(
  original: Cursor,
  registry: SchemaRegistry,
  documents: DocumentSet,
): Promise<AsyncApiDocument | Flaw> {
  const version = original.get("asyncapi");
  const [, major = "", minor = "0"] = /^(\d+)(?:\.(\d+))?/.exec(unlessFlawed(() => version.text()) ?? "") ?? [];
  const lastMinor = lastMinors.get(major);
  if (lastMinor === undefined) return new Flaw(version, "this version of AsyncAPI is not supported. Use 2 or 3.");
  if (Number(minor) > lastMinor)
    documents.warn(version, `AsyncAPI ${version.text()} is not known, and is read as ${major}.${lastMinor}.`);

  const heldSchemas: Cursor[] = [];
  const root = bundle(original, grammarFor(original, heldSchemas, registry, documents), documents);
  (major === "2" ? asyncApi2Shape : asyncApi3Shape)(root, { root, problems: documents.problems });
  const input = {
    ...(major === "2" && { channels: {} }),
    ...root.object(),
    asyncapi: `${major}.${Math.min(Number(minor), lastMinor)}.0`,
    // The model takes these from the document itself, and needs neither.
    info: { title: "", version: "" },
  };
  const { Parser } = await import("@asyncapi/parser");
  // A `$ref` that is still there lies in an example or an extension, and must not make the parser fetch or read anything.
  const resolvers = ["http", "https", "file"].map((schema) => ({ schema, order: 1, read: () => "{}" }));
  const parser = new Parser({ ruleset: { core: true, recommended: false }, __unstable: { resolver: { resolvers } } });
  const { document, diagnostics } = await parser.parse(structuredClone(input), {
    // The payloads are only placeholders.
    parseSchemas: false,
    validateOptions: { allowedSeverity: { error: true } },
  });
  if (!document) return new Flaw(original, "the document is not valid AsyncAPI.");
  for (const { path, message, code } of mostPrecise(diagnostics)) {
    const problem = `invalid AsyncAPI, which is read as far as it can be: ${message.replace(/\.?$/, ".")}`;
    documents.warn(root.at(path), problem, String(code));
  }
  return { root, parsed: document, heldSchemas };
}

/** One error for each place, and none for what only holds such a place. */
function mostPrecise(diagnostics: Diagnostic[]): Diagnostic[] {
  const errors = diagnostics.filter(({ severity, code }) => severity.valueOf() === 0 && code !== "invalid-ref");
  const holders = new Set(errors.flatMap(({ path }) => path.map((_, depth) => pointerOf(path.slice(0, depth)))));
  const byPlace = new Map(errors.toReversed().map((error) => [pointerOf(error.path), error]));
  return [...byPlace].flatMap(([place, error]) => (holders.has(place) ? [] : [error])).reverse();
}

function grammarFor(root: Cursor, held: Cursor[], registry: SchemaRegistry, documents: DocumentSet): Grammar {
  const homes = homesOfOutsideParts(root, documents);
  return {
    nameMaps,
    data,
    isServed: () => false,
    schemaAt: (key, member, holder) => {
      if (key === "schemaFormat") return "application/schema+json;version=draft-07";
      if (key === "payload") return member.exists ? placeholderFor(member, holder, registry, documents) : undefined;
      if (key === "schema" && member.exists) return { type: "object", [heldSchemaKey]: held.push(member) - 1 };
      // Traits are merged into a message, so each keeps its schema under a key of its own.
      return ["headers", "query", "key"].includes(key) && typeof member.value === "object"
        ? { type: "object", [`${heldSchemaKey}-${held.length}`]: held.push(member) - 1 }
        : undefined;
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
    .flatMap((key) => (isReference(root.get(key)) || !isObject(root.get(key).value) ? [] : root.get(key).entries()))
    .filter(([, holder]) => isReference(holder))
    .flatMap(
      ([, holder], rank) => unlessFlawed(() => ({ holder, rank, part: documents.resolve(holder.get("$ref")) })) ?? [],
    );
  return new Map(homes.toReversed().map((home) => [home.part.placeKey, home]));
}

/** One with no name in it stands for a payload that allows anything. */
function placeholderFor(payload: Cursor, message: Cursor, registry: SchemaRegistry, documents: DocumentSet): object {
  const traits = Array.isArray(message.get("traits").value) ? message.get("traits").items() : [];
  const formatIn = (holders: Cursor[]): Cursor | undefined =>
    holders.map((holder) => holder.get("schemaFormat")).find(({ value }) => typeof value === "string");
  const isRead = (format: Cursor): boolean => /asyncapi|openapi|schema\+(json|yaml)/.test(format.text());
  const outer = formatIn([message, ...traits.map((trait) => documents.peek(trait))]);
  // A reference in another format may lead to a file that is not YAML.
  const resolved = outer && !isRead(outer) ? payload : documents.peek(payload);
  const inner = formatIn([resolved]);
  const format = inner ?? outer;
  const name = unlessFlawed(() => message.get("name").optionalText()) ?? message.path.slice(-1).join();
  const wanted = `${pascalCase(name)}Payload`;
  if (format && !isRead(format)) {
    documents.warn(format, `payloads in ${format.text()} are not read, so they are untyped and unchecked.`);
    return isObject(payload.value) ? { [schemaNameKey]: registry.add(wanted, {}) } : {};
  }
  return payload.value === true
    ? {}
    : { [schemaNameKey]: registry.name(inner ? resolved.get("schema") : payload, wanted) };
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
