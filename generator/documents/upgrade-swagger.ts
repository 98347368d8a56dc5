import { isObject, type JsonObject, messageOf } from "../../runtime/base/json.js";
import { bundle } from "./bundle.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";

/** The formats of a list and of the lists inside it. */
export const collectionFormatsKey = "x-livespec-collection-formats";
const heldKey = "x-livespec-held";
const nameMaps = new Set(["paths", "responses", "headers", "parameters", "securityDefinitions"]);
const data = new Set(["examples", "default", "enum", "security", "scopes", "tags", "info"]);

export interface UpgradedSwagger {
  root: Cursor;
  /** The schema that a placeholder stands for. */
  heldSchema: (placeholder: Cursor) => Cursor | undefined;
}

/** The library converts the structure. Schemas stay behind, so that they keep their places and references. */
export async function upgradeSwagger(original: Cursor, documents: DocumentSet): Promise<UpgradedSwagger> {
  const held: Cursor[] = [];
  const schemaAt = (key: string, member: Cursor): unknown => {
    if (key === "definitions") return {};
    return key === "schema" && member.exists ? { [heldKey]: held.push(member) - 1 } : undefined;
  };
  const bundled = bundle(original, { nameMaps, data, schemaAt, pointerTo: () => undefined }, documents).object();
  // With no media type named, the library would say */*.
  const input = {
    consumes: ["application/json"],
    produces: ["application/json"],
    ...bundled,
    swagger: "2.0",
    parameters: {},
    responses: {},
  };
  markCollectionFormats(bundled);

  const { convertObj } = await import("swagger2openapi");
  try {
    const { openapi } = await convertObj(input as unknown as Parameters<typeof convertObj>[0], {
      patch: true,
      warnOnly: true,
      anchors: true,
      // Without a text, the library would print the whole document as YAML, and never use it.
      text: " ",
    });
    return {
      root: original.holding(openapi),
      heldSchema: ({ value }) => (isObject(value) ? held[Number(value[heldKey])] : undefined),
    };
  } catch (error) {
    return original.fail(`invalid Swagger 2.0: ${messageOf(error)}`);
  }
}

/** The library would drop those that OpenAPI 3 lacks: tabs, a form's, a header's, a path's and an inner list's. */
function markCollectionFormats({ paths }: JsonObject): void {
  const members = (value: unknown): JsonObject[] =>
    typeof value === "object" && value !== null ? Object.values(value).filter(isObject) : [];
  const holders = members(paths).flatMap((item) => [item, ...members(item)]);
  const lists = holders.flatMap(({ parameters, responses }) => [
    ...members(parameters),
    ...members(responses).flatMap(({ headers }) => members(headers)),
  ]);
  for (const list of lists.filter(({ type }) => type === "array")) {
    const formats: unknown[] = [];
    for (let level: unknown = list; isObject(level) && level.type === "array"; level = level.items) {
      formats.push(level.collectionFormat ?? "csv");
      if (level !== list || level.collectionFormat !== "multi") delete level.collectionFormat;
    }
    if (list.in === "formData" || formats.length > 1 || !/^(csv|multi)$/.test(String(formats[0])))
      list[collectionFormatsKey] = formats;
  }
}
