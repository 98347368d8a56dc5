import { mapSubschemas, refName, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { Cursor } from "../documents/cursor.js";
import type { Reading } from "./reading.js";

/** Changes schemas in place, so that the model and the generated types, which share them, both follow. */
export class SchemaEditor {
  readonly schemas: Record<string, Schema>;

  constructor(readonly reading: Reading) {
    this.schemas = reading.registry.finish();
  }

  /** Every named schema, and all that they hold. */
  get all(): Set<SchemaObject> {
    const found = new Set(Object.values(this.schemas).filter((schema) => typeof schema === "object"));
    for (const schema of found) mapSubschemas(schema, (part) => (typeof part === "object" && found.add(part), part));
    return found;
  }

  warn(about: object, message: string): void {
    this.reading.documents.warn(Cursor.of(about) ?? this.reading.openapi.root, message);
  }

  /** Lets a schema that wants a URL take a path too. */
  allowPath(schema: Schema | undefined, message: string): void {
    if (typeof schema !== "object") return;
    if (schema.format === "uri") {
      this.warn(schema, message);
      schema.format = "uri-reference";
    }
    for (const part of [
      schema.$ref === undefined ? undefined : this.schemas[refName(schema.$ref)],
      ...(schema.allOf ?? []),
    ])
      this.allowPath(part, message);
  }
}

export function replaceContent(schema: SchemaObject, content: SchemaObject): void {
  for (const keyword of Object.keys(schema)) Reflect.deleteProperty(schema, keyword);
  Object.assign(schema, content);
}
