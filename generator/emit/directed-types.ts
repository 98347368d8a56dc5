import { filterKeys, type JsonObject } from "../../runtime/base/json.js";
import {
  flatten,
  mapSubschemas,
  refName,
  refTo,
  type Schema,
  type SchemaObject,
} from "../../runtime/contract/schema.js";
import { copiedRef, liftRequired } from "../../runtime/validation/lift-required.js";
import { replaceSchemas } from "./document-schemas.js";

/**
 * Makes a document's types follow `readOnly` and `writeOnly`: a request need not have the first, and a response has
 * none of the second. A schema that this changes gets a twin, `<Name>Input` or `<Name>Output`, and keeps its own type.
 */
export function directTypes(document: JsonObject): void {
  const { schemas } = document.components as { schemas: Record<string, Schema> };
  const directors = {
    request: director(schemas, "Input", (schema) => liftRequired(schema, "readOnly", schemas)),
    response: director(schemas, "Output", (schema) => {
      const lifted = liftRequired(schema, "writeOnly", schemas);
      const { properties = {} } = lifted;
      const shown = filterKeys(properties, (_, field) => flatten(field, schemas).writeOnly !== true);
      return Object.keys(shown).length === Object.keys(properties).length ? lifted : { ...lifted, properties: shown };
    }),
  };
  replaceSchemas(document, (schema, side) => (side ? directors[side](schema) : schema));
}

/** `change` returns the very schema that it was given when it has nothing to change. */
function director(
  schemas: Record<string, Schema>,
  suffix: string,
  change: (schema: SchemaObject) => SchemaObject,
): (schema: Schema) => Schema {
  const affected = affectedNames(schemas, change);
  const twins = new Map<string, string>();
  const direct = (schema: Schema, rename: (name: string) => string): Schema => {
    if (typeof schema === "boolean") return schema;
    const directed = mapSubschemas(change(schema), (part) => direct(part, rename));
    const $ref = directed.$ref ?? (directed[copiedRef] as string | undefined);
    if ($ref === undefined || !affected.has(refName($ref))) return directed;
    // A schema that was copied still gets its twin, which programs may name.
    const twin = refTo(rename(refName($ref)));
    return directed.$ref === undefined ? directed : { ...directed, ...twin };
  };
  // Depth first, but without recursion: a chain of references may be thousands long.
  const twinOf = (first: string): string => {
    const added: [name: string, twin: string][] = [];
    for (let name: string | undefined = first, stack: string[] = []; name !== undefined; name = stack.pop()) {
      if (twins.has(name)) continue;
      let twin = name + suffix;
      while (twin in schemas) twin += "_";
      twins.set(name, twin);
      schemas[twin] = true;
      added.push([name, twin]);
      const reached: string[] = [];
      direct(schemas[name] ?? true, (each) => (reached.push(each), each));
      for (const each of reached.reverse()) stack.push(each);
    }
    for (const [name, twin] of added) schemas[twin] = direct(schemas[name] ?? true, twinOf);
    return twins.get(first) ?? first;
  };
  return (schema) => direct(schema, twinOf);
}

/** The named schemas that the change reaches, directly or through references. */
function affectedNames(schemas: Record<string, Schema>, change: (schema: SchemaObject) => SchemaObject): Set<string> {
  const affected = new Set<string>();
  const referrers = new Map<string, Set<string>>();
  for (const [name, top] of Object.entries(schemas)) {
    const scan = (schema: Schema): Schema => {
      if (typeof schema === "boolean") return schema;
      if (change(schema) !== schema) affected.add(name);
      if (schema.$ref !== undefined)
        referrers.set(refName(schema.$ref), (referrers.get(refName(schema.$ref)) ?? new Set<string>()).add(name));
      return mapSubschemas(schema, scan);
    };
    scan(top);
  }
  for (const name of affected) for (const referrer of referrers.get(name) ?? []) affected.add(referrer);
  return affected;
}
