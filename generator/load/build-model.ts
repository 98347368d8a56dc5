import { filterKeys, isObject, type JsonObject, mapValues } from "../../runtime/base/json.js";
import type { Contract, SecurityScheme } from "../../runtime/contract/contract.js";
import { mapSubschemas, type Schema } from "../../runtime/contract/schema.js";
import { contractRevision } from "../../runtime/contract/upgrade-contract.js";
import type { Draft } from "../dialects/dialect.js";
import { generalDialect } from "../dialects/registry.js";
import { applyOverlay } from "../documents/apply-overlay.js";
import {
  type AsyncApiDocument,
  checkAsyncApiVersion,
  httpServerOf,
  readAsyncApi,
} from "../documents/asyncapi-document.js";
import { type Cursor, Flaw, unlessFlawed } from "../documents/cursor.js";
import type { DocumentSet } from "../documents/document-set.js";
import { checkOpenApiVersion, OpenApiDocument, type Source } from "../documents/openapi-document.js";
import { SchemaRegistry } from "../documents/schema-registry.js";
import { pathOfUrl } from "../documents/server-urls.js";
import { leftOut } from "../documents/shapes.js";
import { upgradeSwagger } from "../documents/upgrade-swagger.js";
import { addChannelPaths } from "../inference/channels/bind-channels.js";
import { readChannels } from "../inference/channels/read-channels.js";
import { readWebhooks } from "../inference/channels/read-webhooks.js";
import { warnOfUnusedAnnotations } from "../inference/stated-values.js";
import { checkReferences } from "../model/check-references.js";
import { ContractFindings } from "../model/findings.js";
import type { Config, Model } from "../model/model.js";
import { Names, reservedMembers } from "../model/names.js";
import { readOperations } from "../model/read-operations.js";
import type { Reading } from "../model/reading.js";
import { type Choice, chosen, detectDialect } from "./choose-dialect.js";

export interface BuiltModel extends Model {
  /** Why it has its dialect. */
  dialectReason: string;
  findings: ContractFindings;
  /** The contract's parts as they were read, whose schemas still know their places in the documents. */
  asRead: Pick<Contract, "operations" | "schemas">;
}

/** What the documents declare, before a dialect adds its guesses and corrections. */
export interface Declared {
  draft: Draft;
  reading: Reading;
  asyncapi: AsyncApiDocument[];
  first: Cursor;
  /** The dialect, if it was known before the operations were read. */
  early: Choice | undefined;
}

export async function readDeclared(config: Config, documents: DocumentSet): Promise<Declared> {
  const { problems } = documents;
  const openEach = (files: string[], open: (file: string) => Cursor): Cursor[] =>
    files.flatMap((file) => problems.attempt(() => open(file)) ?? []);
  const named = openEach(config.openapi, (file) => checkOpenApiVersion(documents.openRoot(file)));
  const asyncapiRoots = openEach(config.asyncapi, (file) => checkAsyncApiVersion(documents.openRoot(file)));
  const overlays = openEach(config.overlay, (file) => documents.open(file));
  // Without one of its documents, much else would seem wrong.
  problems.throwIfRefused();
  const early = config.dialect
    ? await chosen(config.dialect, "it was asked for")
    : await detectDialect((dialect) => unlessFlawed(() => dialect.detectInDocuments?.(named)));
  const openapiRoots = early?.dialect.prepareDocuments?.(named, documents) ?? named;
  const roots = [...openapiRoots, ...asyncapiRoots];
  const [first] = roots;
  if (!first) throw new TypeError("A contract needs a document");
  // OpenAPI 3.0 has no webhooks, and its tools agree on an extension. An overlay may use either name, or add either.
  const adoptWebhooks = (): void => {
    for (const own of openapiRoots.map((root) => root.object()))
      if (isObject(own["x-webhooks"])) own.webhooks ??= own["x-webhooks"];
  };
  adoptWebhooks();
  for (const overlay of overlays) problems.attempt(() => applyOverlay(overlay, roots, documents));
  adoptWebhooks();

  const registry = new SchemaRegistry(documents);
  for (const root of roots) registry.declare(root);
  const sources: Source[] = [];
  for (const root of openapiRoots)
    sources.push(root.get("swagger").exists ? await upgradeSwagger(root, documents) : { root });
  early?.dialect.prepareOperations?.(sources.map(({ root }) => root));
  const [primary = { root: first.holding({}) }, ...others] = sources;
  const openapi = new OpenApiDocument([primary, ...others], registry, documents);
  const asyncapi = [];
  for (const root of asyncapiRoots) {
    const read = await readAsyncApi(root, registry, documents);
    if (!(read instanceof Flaw)) asyncapi.push(read);
    else if (sources.length > 0) problems.forgive(read, "The document is left out.");
    else problems.refuse(read);
  }

  if (sources.length === 0) {
    openapi.servers = asyncapi.flatMap((document) => httpServerOf(document) ?? []);
    openapi.basePath = pathOfUrl(openapi.servers[0] ?? "");
  }

  const findings = new ContractFindings(openapi.root.get("paths"), problems);
  const reading: Reading = { documents, registry, openapi, memberNames: new Names(reservedMembers), findings };
  addChannelPaths(asyncapi, reading);
  const operations = readOperations(reading);
  const channels = readChannels(asyncapi, operations, reading);
  const hooks = readWebhooks(operations, reading);
  const schemas = registry.finish();
  checkReferences(operations, channels, reading);
  const draft = { operations, channels, webhooks: hooks, schemas, roots: openapiRoots };
  return { draft, reading, asyncapi, first, early };
}

export async function buildModel(config: Config, documents: DocumentSet): Promise<BuiltModel> {
  const { draft, reading, first, early } = await readDeclared(config, documents);
  const { operations, channels, webhooks: hooks = [], schemas } = draft;
  const { openapi, findings } = reading;
  const { problems } = documents;
  const { name, dialect, reason } =
    early ??
    (await detectDialect((each) => each.detect?.(draft))) ??
    (await chosen(generalDialect, "the contract is of no API family that has its own"));
  const { collections, apis } = dialect.complete(draft, reading);
  warnOfUnusedAnnotations(reading);

  const info = (key: string): string | undefined =>
    problems.lenient(() => documents.follow(first.get("info")).get(key).optionalText(), leftOut);
  const contract: Contract = {
    revision: contractRevision,
    title: info("title") ?? "API",
    version: info("version") ?? "",
    dialect: name,
    servers: openapi.servers,
    basePath: openapi.basePath,
    otherBasePaths: openapi.otherBasePaths.length > 0 ? openapi.otherBasePaths : undefined,
    apis,
    operations,
    channels,
    webhooks: hooks.length > 0 ? hooks : undefined,
    collections,
    schemas: mapValues(schemas, withoutProse),
    securitySchemes: readSecuritySchemes(openapi.root),
  };
  const { paths, webhooks, components } = openapi.root.object();
  const typesDocument = {
    openapi: "3.1.0",
    info: { title: contract.title, version: contract.version },
    paths: withUsualMethods(paths as Record<string, JsonObject>),
    webhooks,
    components: { ...(components as JsonObject | undefined), schemas },
  };
  // A fresh model must equal one that was read back from the cache.
  return {
    contract: JSON.parse(JSON.stringify(contract)) as Contract,
    typesDocument: () => JSON.stringify(typesDocument),
    dialectReason: reason,
    findings,
    asRead: { operations, schemas },
  };
}

/** openapi-typescript knows only the methods of OpenAPI 3.1, so any other is typed as a POST to a path of its own. */
function withUsualMethods(paths: Record<string, JsonObject>): JsonObject {
  const others = Object.entries(paths).flatMap(([path, { query, additionalOperations }]) =>
    Object.entries({
      ...(query !== undefined && { QUERY: query }),
      ...(additionalOperations as JsonObject | undefined),
    }).map(([method, post]) => [`${method} ${path}`, { post }] as const),
  );
  return { ...paths, ...Object.fromEntries(others) };
}

function readSecuritySchemes(root: Cursor): Record<string, SecurityScheme> {
  const schemes = root.at(["components", "securitySchemes"]).entries();
  return Object.fromEntries(
    schemes.map(([key, scheme]) => {
      const optional = (name: string): string | undefined => scheme.get(name).optionalText();
      return [
        key,
        { type: scheme.get("type").text(), scheme: optional("scheme"), in: optional("in"), name: optional("name") },
      ];
    }),
  );
}

/** Descriptions go into the types. In the model they would only add to every client's download. */
function withoutProse(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  return mapSubschemas(
    filterKeys(schema, (keyword) => keyword !== "description"),
    withoutProse,
  );
}
