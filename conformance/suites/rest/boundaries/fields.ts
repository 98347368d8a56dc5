import { sample } from "../../../../common/sample/sample.js";
import { isTransportHeader } from "../../../../common/sample/sample-input.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { filterKeys, isObject } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { Operation, Parameter } from "../../../../runtime/contract/contract.js";
import { bodyKindOf, type MediaKind, preferredType } from "../../../../runtime/contract/media.js";
import { type Schema, typesOf } from "../../../../runtime/contract/schema.js";
import { isBytes } from "../../../../runtime/wire/encode-body.js";
import { isNegotiated } from "../../../../runtime/wire/negotiate.js";
import { isSafe } from "../caller.js";
import { keyFields } from "../marks.js";
import { type Change, type Keys, valueAt } from "./change.js";

/** A place in a request that can be given other values. */
export interface Field {
  keys: Keys;
  schema: Schema;
  isRequired: boolean;
  /** Whether it travels as text, which has no types and no `null`. */
  isText: boolean;
  /** Set on an optional field that the usual request leaves out, although it has its holder. */
  isAbsent?: boolean;
  /** A value for it, where the request has none. */
  usual: unknown;
  /** What makes room for it: an optional holder, or the branch of a union that it lies in. */
  before: Change[];
  /** Set where the field is one branch of a union, and has been given a value of that branch. */
  branch?: number;
}

const [maxDepth, maxFields] = [6, 100];
const inputKeys = { path: "path", query: "query", header: "headers", cookie: "httpCookies" };
/** HTTP gives these a meaning that no schema shows. */
const protocolHeaders = /^(if-.*|content-.*|range|authorization|cookie|upgrade|connection|expect|transfer-encoding)$/i;

export function bodyKind({ body }: Operation, reader: SchemaReader): MediaKind | "blob" | undefined {
  const type = preferredType(body?.content ?? {});
  return type === undefined ? undefined : bodyKindOf(type, body?.content[type], reader.schemas);
}

/** The parameters that may be given any value. The path of a write may not, since it says whose record is meant. */
export function freeParameters(operation: Operation): Parameter[] {
  return operation.parameters.filter((parameter) => {
    const { name, in: location } = parameter;
    const isSelector = operation.conditions?.some(
      (each) => each.in === location && each.name.toLowerCase() === name.toLowerCase(),
    );
    // With another value, or none, the request would be one for another operation.
    if (isSelector || location === "cookie") return false;
    if (location === "path") return isSafe(operation);
    return (
      location === "query" || !(isTransportHeader(parameter) || isNegotiated(parameter) || protocolHeaders.test(name))
    );
  });
}

/** The fields of a request, the outermost first. */
export function fieldsOf(operation: Operation, input: AnyInput, reader: SchemaReader): Field[] {
  const fields = freeParameters(operation).map(({ name, in: location, schema, required = false }): Field => {
    const keys = [inputKeys[location], name];
    const usual = valueAt(input, keys) ?? sample(schema, reader, "examples", name);
    return {
      keys,
      schema,
      isRequired: required,
      isText: true,
      isAbsent: valueAt(input, keys) === undefined,
      usual,
      before: [],
    };
  });
  const kind = bodyKind(operation, reader);
  if (input.body !== undefined && (kind === "json" || kind === "form" || kind === "multipart")) {
    const schema = operation.body?.content[preferredType(operation.body.content) ?? ""] ?? true;
    fields.push({ keys: ["body"], schema, isRequired: true, isText: kind !== "json", usual: input.body, before: [] });
  }
  for (const field of fields) {
    if (fields.length < maxFields && field.keys.length + field.before.length < 2 * maxDepth)
      fields.push(...branchesOf(field, reader), ...membersOf(field, reader));
  }
  const isFile = ({ schema, usual }: Field): boolean => isBytes(usual) || reader.flat(schema).format === "binary";
  return fields.filter((field) => !isFile(field));
}

function branchesOf(field: Field, reader: SchemaReader): Field[] {
  return reader.branches(field.schema).flatMap((schema, branch) => {
    if (typesOf(schema, reader.schemas).join() === "null") return [];
    const fresh = sample(schema, reader, "examples", `branch ${branch}`);
    const make = (present: unknown): unknown => {
      if (reader.accepts(schema, present)) return present;
      if (!isObject(fresh) || !isObject(present)) return fresh;
      // The names that the request has are the run's own, and those of a sample are not.
      const isShared = (name: string): boolean => Object.hasOwn(fresh, name) && (name === "id" || keyFields.test(name));
      return { ...fresh, ...filterKeys(present, isShared) };
    };
    const before = [...field.before, { keys: field.keys, make }];
    return { ...field, schema, branch, isAbsent: false, usual: make(field.usual), before };
  });
}

function membersOf(field: Field, reader: SchemaReader): Field[] {
  const { keys, usual, isText } = field;
  const { properties = {}, required = [], items, prefixItems } = reader.flat(field.schema);
  if (keys.length >= maxDepth || isBytes(usual) || reader.branches(field.schema).length > 0) return [];
  const member = (key: string | number, schema: Schema, isRequired: boolean, make: Change["make"]): Field => ({
    keys: [...keys, key],
    schema,
    isRequired,
    isText,
    isAbsent: field.before.length === keys.length - 1 && typeof key === "string" && valueAt(usual, [key]) === undefined,
    usual: valueAt(usual, [key]) ?? sample(schema, reader, "examples", String(key)),
    before: [...field.before, { keys, make }],
  });
  if (Array.isArray(usual) && items !== undefined && !prefixItems) {
    const filled = usual.length > 0 ? usual : [sample(items, reader, "examples", "0")];
    return [member(0, items, true, (present) => (valueAt(present, [0]) === undefined ? filled : present))];
  }
  // The members of a parameter may be spelled as parameters of their own.
  if (!isObject(usual) || keys[0] !== "body") return [];
  return [...new Set([...required, ...Object.keys(properties)])]
    .map((name) => [name, (valueAt(properties, [name]) ?? true) as Schema] as const)
    .filter(([, schema]) => !reader.omits(schema))
    .slice(0, maxFields)
    .map(([name, schema]) => member(name, schema, required.includes(name), (present) => present ?? usual));
}
