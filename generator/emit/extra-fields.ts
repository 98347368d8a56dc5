import type { TypeElement, TypeNode } from "typescript";
import { allFieldsOf, type NamedSchemas, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { compileStoredPattern } from "../../runtime/validation/pattern.js";
import { sameValueParts } from "../documents/resolve-unions.js";
import { groupBy } from "../model/look-ups.js";
import { library, ts } from "./type-libraries.js";
import { distinctUnion, intersection } from "./type-nodes.js";

interface FieldTypes {
  ofExtra(schema: Schema): TypeNode;
  ofNamed(name: string, schema: Schema): TypeNode;
}

/** The schema of a field that `properties` does not list. */
export function extraFieldSchema(schema: SchemaObject, name: string): Schema {
  const matching = patternsOf(schema).find(([pattern]) => compileStoredPattern(pattern).test(name));
  return matching?.[1] ?? schema.additionalProperties ?? true;
}

/** What an object type says of the fields that it does not name. */
export function indexSignatures(schema: SchemaObject, schemas: NamedSchemas, types: FieldTypes): TypeElement[] {
  const anyKey = (type: TypeNode): TypeElement => indexSignature(library.STRING, type);
  const isUnevaluated = schema.additionalProperties === undefined && typeof schema.unevaluatedProperties === "object";
  const extra = isUnevaluated ? (schema.unevaluatedProperties as Schema) : schema.additionalProperties;
  const patterns = patternsOf(schema);
  if (!extra && patterns.length === 0) return [];

  // `^x-` and `^x-.*` are the same keys, which may have only one signature.
  const byKeys = groupBy(patterns, ([pattern]) => keysMatching(pattern));
  const exact = [...byKeys].flatMap(([keys, same]) =>
    keys === undefined
      ? []
      : indexSignature(
          ts.factory.createTypeReferenceNode(keys),
          intersection(same.map(([, each]) => types.ofExtra(each))),
        ),
  );
  const isAllExact = !byKeys.has(undefined);
  const named = isUnevaluated ? [...allFieldsOf(schema, schemas)] : Object.entries(schema.properties ?? {});
  if (isAllExact && extra === false && named.length > 0) return exact;
  const parts = { ...schema, patternProperties: undefined, unevaluatedProperties: undefined };
  if ((isAllExact && extra === undefined) || (isUnevaluated && mayEvaluateAnyField(parts, schemas)))
    return [...exact, anyKey(library.UNKNOWN)];

  const allowed = [...(extra ? [extra] : []), ...patterns.map(([, each]) => each)].map((each) => types.ofExtra(each));
  // TypeScript applies `[key: string]` to the named fields too, so its type must allow theirs.
  if (!allowed.includes(library.UNKNOWN)) allowed.push(...named.map(([name, each]) => types.ofNamed(name, each)));
  return [...(allowed.length > 1 ? exact : []), anyKey(distinctUnion(allowed))];
}

function patternsOf({ patternProperties = {} }: SchemaObject): [string, Schema][] {
  return Object.entries(patternProperties as NamedSchemas);
}

function mayEvaluateAnyField(schema: Schema | undefined, schemas: NamedSchemas): boolean {
  if (typeof schema !== "object") return false;
  const keywords = ["anyOf", "oneOf", "if", "dependentSchemas", "patternProperties"];
  if (schema.additionalProperties || schema.unevaluatedProperties || keywords.some((each) => schema[each])) return true;
  return sameValueParts(schema, schemas).some((part) => mayEvaluateAnyField(part, schemas));
}

function indexSignature(key: TypeNode, type: TypeNode): TypeElement {
  const parameter = ts.factory.createParameterDeclaration(undefined, undefined, "key", undefined, key);
  return ts.factory.createIndexSignature(undefined, [parameter], type);
}

/** The type of the keys that a pattern such as `^x-` or `_id$` matches. Only a fixed start or end can be said in a type. */
function keysMatching(pattern: string): string | undefined {
  const text = String.raw`((?:[\w @:/#-]|\\[^\w\s\\\x60{])+)`;
  const start = new RegExp(String.raw`^\^${text}(?:\.\*\$?)?$`).exec(pattern)?.[1];
  const end = new RegExp(String.raw`^(?:\^?\.\*)?${text}\$$`).exec(pattern)?.[1];
  if (start === undefined && end === undefined) return undefined;
  return `\`${start ?? ""}\${string}${end ?? ""}\``.replaceAll("\\", "");
}
