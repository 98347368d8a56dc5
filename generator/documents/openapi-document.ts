import { bundle, type Grammar, isInOperation, pointerOf } from "./bundle.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";
import { mergePaths, mergeSecurity, mergeWebhooks } from "./merge-documents.js";
import { openApiShape } from "./openapi-shapes.js";
import type { SchemaRegistry } from "./schema-registry.js";
import { basePathOf, otherBasePathsOf, serverUrls } from "./server-urls.js";
import { targetOf } from "./shapes.js";
import type { UpgradedSwagger } from "./upgrade-swagger.js";

const nameMaps = new Set(
  [
    "paths",
    "webhooks",
    "responses",
    "content",
    "headers",
    "examples",
    "links",
    "callbacks",
    "encoding",
    "variables",
  ].concat(["parameters", "requestBodies", "securitySchemes", "pathItems", "mediaTypes", "additionalOperations"]),
);
const data = new Set(["example", "value", "dataValue", "security", "scopes", "tags", "info"]);
const sharedComponents = ["responses", "parameters", "requestBodies", "headers"];

export type Source = Pick<UpgradedSwagger, "root"> & Partial<UpgradedSwagger>;

/** All the OpenAPI documents of a contract as one that needs no other file. */
export class OpenApiDocument {
  readonly root: Cursor;
  servers: string[];
  basePath: string;
  readonly otherBasePaths: string[];

  constructor(roots: [Source, ...Source[]], registry: SchemaRegistry, documents: DocumentSet) {
    const [first] = roots;
    const bundleOne = (source: Source): Cursor => {
      const root = bundle(source.root, grammarFor(source, source === first, registry), documents);
      openApiShape(root, { root, problems: documents.problems });
      return root;
    };
    this.root = bundleOne(first);
    const parts = [this.root, ...roots.slice(1).map(bundleOne)];
    this.servers = [...new Set(parts.flatMap(serverUrls))];

    const bases = parts.map(basePathOf);
    this.basePath = commonPrefix(bases);
    this.otherBasePaths = this.basePath === bases[0] ? otherBasePathsOf(this.root) : [];
    const prefixes = bases.map((base) => base.slice(this.basePath.length));
    for (const part of parts.slice(1)) mergeSecurity(this.root, part);
    mergeWebhooks(this.root, parts, documents);
    this.root.object().paths = mergePaths(parts, prefixes, documents);
  }

  /** The object itself, where a cursor holds a reference to a shared component. */
  deref(cursor: Cursor): Cursor {
    return targetOf(cursor, this.root);
  }
}

export function checkOpenApiVersion(root: Cursor): Cursor {
  const swagger = root.get("swagger");
  if (swagger.exists)
    return /^2(\.0)*$/.test(swagger.text())
      ? root
      : swagger.fail(`Swagger ${swagger.text()} is not supported. Use 2.0.`);
  if (root.get("asyncapi").exists) root.get("asyncapi").failAtKey("this is an AsyncAPI document, not an OpenAPI one.");
  const version = root.get("openapi");
  if (!version.exists) root.fail('this is not an OpenAPI document: it has no "openapi" key.');
  if (!/^3\.[0-2](\.|$)/.test(version.text()))
    version.fail(`OpenAPI ${version.text()} is not supported. Use 3.0 to 3.2.`);
  return root;
}

/** Only the first document's components survive the merge, so only references to those are kept. */
function grammarFor({ root, heldSchema }: Source, isFirst: boolean, registry: SchemaRegistry): Grammar {
  return {
    nameMaps,
    data,
    isServed: isInOperation,
    schemaAt: (key, member) =>
      (key === "schema" || key === "itemSchema") && member.exists
        ? registry.convert(heldSchema?.(member) ?? member)
        : undefined,
    pointerTo: ({ source, path }) => {
      const isShared = path.length === 3 && path[0] === "components" && sharedComponents.includes(String(path[1]));
      return isShared && isFirst && source === root.source ? pointerOf(path) : undefined;
    },
  };
}

function commonPrefix(paths: string[]): string {
  const [first = [], ...others] = paths.map((path) => path.split("/"));
  const differsAt = first.findIndex((segment, index) => others.some((other) => other[index] !== segment));
  return first.slice(0, differsAt < 0 ? undefined : differsAt).join("/");
}
