import { filterKeys, type JsonObject, mapValues } from "../../runtime/base/json.js";
import type { Contract, SecurityScheme } from "../../runtime/contract/contract.js";
import { mapSubschemas, type Schema } from "../../runtime/contract/schema.js";
import { apisOf, inApiOrder, isSempDocument, prepareOperations, sempOverlay } from "../dialects/semp/apis.js";
import { applyActions, applyOverlay } from "../documents/apply-overlay.js";
import { checkAsyncApiVersion, httpServerOf, readAsyncApi } from "../documents/asyncapi-document.js";
import type { Cursor } from "../documents/cursor.js";
import type { DocumentSet } from "../documents/document-set.js";
import { checkOpenApiVersion, OpenApiDocument, pathOfUrl, type Source } from "../documents/openapi-document.js";
import { SchemaRegistry } from "../documents/schema-registry.js";
import { upgradeSwagger } from "../documents/upgrade-swagger.js";
import { addChannelPaths } from "../model/bind-channels.js";
import { detectDialect } from "../model/detect-dialect.js";
import { Names, reservedMembers } from "../model/names.js";
import { readChannels } from "../model/read-channels.js";
import { readCollections } from "../model/read-collections.js";
import { readOperations } from "../model/read-operations.js";
import type { Reading } from "../model/reading.js";
import type { Config } from "./resolve-config.js";

export interface Model {
  contract: Contract;
  /** The documents as one OpenAPI 3.1 document that agrees with the contract, as JSON for openapi-typescript. */
  typesDocument: () => string;
}

export async function buildModel(config: Config, documents: DocumentSet): Promise<Model> {
  const named = config.openapi.map((file) => documents.openRoot(file));
  const asyncapiRoots = config.asyncapi.map((file) => documents.openRoot(file));
  named.forEach(checkOpenApiVersion);
  asyncapiRoots.forEach(checkAsyncApiVersion);
  const isSemp = config.dialect ? config.dialect === "semp" : named.length > 0 && named.every(isSempDocument);
  const openapiRoots = isSemp ? inApiOrder(named) : named;
  const roots = [...openapiRoots, ...asyncapiRoots];
  const [first] = roots;
  if (!first) throw new TypeError("A contract needs a document");
  if (isSemp) applyActions(documents.open(sempOverlay), openapiRoots);
  for (const file of config.overlay) applyOverlay(documents.open(file), roots, documents);

  const registry = new SchemaRegistry(documents);
  for (const root of roots) registry.declare(root);
  const sources: Source[] = [];
  for (const root of openapiRoots)
    sources.push(root.get("swagger").exists ? await upgradeSwagger(root, documents) : { root });
  if (isSemp) prepareOperations(sources.map(({ root }) => root));
  const [primary = { root: first.holding({}) }, ...others] = sources;
  const openapi = new OpenApiDocument([primary, ...others], registry, documents);
  const asyncapi = [];
  for (const root of asyncapiRoots) asyncapi.push(await readAsyncApi(root, registry, documents));

  if (sources.length === 0) {
    openapi.servers = asyncapi.flatMap((document) => httpServerOf(document) ?? []);
    openapi.basePath = pathOfUrl(openapi.servers[0] ?? "");
  }

  const reading: Reading = { documents, registry, openapi, memberNames: new Names(reservedMembers) };
  addChannelPaths(asyncapi, reading);
  const operations = readOperations(reading);
  const channels = readChannels(asyncapi, operations, reading);
  const schemas = registry.finish();
  const dialect = isSemp ? "semp" : (config.dialect ?? detectDialect(operations, channels));
  const apis = isSemp ? apisOf(openapiRoots, openapi) : undefined;
  const collections = readCollections({ dialect, apis, operations, channels }, reading);

  const info = documents.follow(first.get("info"));
  const contract: Contract = {
    title: info.get("title").optionalText() ?? "API",
    version: info.get("version").optionalText() ?? "",
    dialect,
    servers: openapi.servers,
    basePath: openapi.basePath,
    apis,
    operations,
    channels,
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
