import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { NamedSchemas, Schema, SchemaObject } from "../../../runtime/contract/schema.js";
import { Cursor } from "../../documents/cursor.js";
import { sources } from "./parts.js";
import type { Shape } from "./shape.js";

export function pathOfField(name: string): string {
  return /^[\w$@-]+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

/** What to call each named schema, and its fields and items: `Pet.tags[]`. */
const labelsIn = memoizeByObject((schemas: NamedSchemas) => {
  const labels = new Map<SchemaObject, string>();
  const visit = (schema: Schema | undefined, label: string): void => {
    if (typeof schema !== "object" || labels.has(schema)) return;
    labels.set(schema, label);
    for (const [name, field] of Object.entries(schema.properties ?? {})) visit(field, label + pathOfField(name));
    visit(schema.items, `${label}[]`);
    visit(schema.additionalProperties, `${label}.*`);
    const { allOf, anyOf, oneOf } = schema;
    for (const part of [allOf, anyOf, oneOf].flat()) visit(part, label);
  };
  for (const [name, schema] of Object.entries(schemas)) if (!isInline(schema)) visit(schema, name);
  return labels;
});

/** An inline payload gets a name that is not in the document, and that depends on the order of the messages. */
function isInline(schema: Schema): boolean {
  const path = typeof schema === "object" ? Cursor.of(schema)?.path : undefined;
  return (
    /^(payload|schema)$/.test(String(path?.at(-1))) && !/^(schemas|definitions|\$defs)$/.test(String(path?.at(-2)))
  );
}

export function labelOf(part: SchemaObject, { shapes }: Shape): string | undefined {
  return labelsIn(shapes.schemas).get(sources.get(part) ?? part);
}

export const labelsOf = memoizeByObject((shape: Shape): string[] => [
  ...new Set(shape.parts.flatMap((part) => labelOf(part, shape) ?? [])),
]);
