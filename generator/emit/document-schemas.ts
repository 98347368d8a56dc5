import { isObject } from "../../runtime/base/json.js";
import type { Schema } from "../../runtime/contract/schema.js";

export type Side = "request" | "response";

/** Their keys are the user's names, so one may be `schema` or `example`. */
const nameMaps = /^(paths|webhooks|pathItems|callbacks|parameters|requestBodies|responses|headers|content|encoding)$/;
const data = /^(schemas|examples?|links|x-.*)$/;

/** Replaces the schema of each parameter, header and body of an OpenAPI document. Parameters have no side. */
export function replaceSchemas(document: object, replace: (schema: Schema, side: Side | undefined) => Schema): void {
  const visit = (node: unknown, side: Side | undefined, holdsNames: boolean): void => {
    if (Array.isArray(node)) for (const item of node) visit(item, side, false);
    if (!isObject(node)) return;
    for (const [key, child] of Object.entries(node)) {
      if (holdsNames) visit(child, side, false);
      else if (key === "schema") node.schema = replace((child ?? true) as Schema, side);
      else if (!data.test(key)) visit(child, side ?? sideOf(key), nameMaps.test(key));
    }
  };
  visit(document, undefined, false);
}

function sideOf(key: string): Side | undefined {
  if (key === "responses") return "response";
  return /^requestBod(y|ies)$/.test(key) ? "request" : undefined;
}
