import { isObject, type JsonObject, messageOf } from "../../runtime/base/json.js";
import { bundle } from "./bundle.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";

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
  markTabDelimited(bundled);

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

/** OpenAPI 3 has no style for tabs, so the library would drop it. */
function markTabDelimited({ paths }: JsonObject): void {
  const members = (value: unknown): unknown[] =>
    typeof value === "object" && value !== null ? Object.values(value) : [];
  const holders = members(paths).flatMap((item) => [item, ...members(item)]);
  for (const parameter of holders.flatMap((holder) => (isObject(holder) ? members(holder.parameters) : []))) {
    if (!isObject(parameter) || parameter.collectionFormat !== "tsv" || parameter.in !== "query") continue;
    Object.assign(parameter, { collectionFormat: undefined, "x-livespec-style": "tabDelimited" });
  }
}
