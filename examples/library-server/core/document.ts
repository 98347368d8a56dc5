import { readFileSync } from "node:fs";
import { parse } from "yaml";

export interface Schema {
  [keyword: string]: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
}

export interface Parameter {
  name: string;
  in: string;
  schema: Schema;
}

export interface Operation {
  operationId: string;
  security?: Record<string, unknown>[];
  parameters?: Parameter[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

/** As much of `openapi.yaml` as the server reads. */
export interface Document {
  security: Record<string, unknown>[];
  paths: Record<string, Partial<Record<(typeof methods)[number], Operation>>>;
  components: { schemas: Record<string, Schema>; parameters: Record<string, Parameter> };
}

export const methods = ["get", "post", "put", "patch", "delete"] as const;

const source: unknown = parse(readFileSync(new URL("../openapi.yaml", import.meta.url), "utf8"));

/** A fresh copy, in which each `$ref` has given way to its target. */
export function loadDocument(): Document {
  const root = structuredClone(source);
  const link = (node: unknown): unknown => {
    if (typeof node !== "object" || node === null) return node;
    const fields = node as Record<string, unknown>;
    if (typeof fields.$ref === "string") {
      const steps = fields.$ref.split("/").slice(1);
      return steps.reduce((parent, step) => (parent as Record<string, unknown>)[step], root);
    }
    for (const [key, value] of Object.entries(fields)) fields[key] = link(value);
    return fields;
  };
  return link(root) as Document;
}
