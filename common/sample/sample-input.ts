import { parseExactNumber } from "../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, mapValues } from "../../runtime/base/json.js";
import type { AnyInput } from "../../runtime/client/client-types.js";
import type { Operation, Parameter, ParameterLocation } from "../../runtime/contract/contract.js";
import { bodyKindOf, essenceOf, mediaKindOf, preferredType } from "../../runtime/contract/media.js";
import type { Schema } from "../../runtime/contract/schema.js";
import { describeViolation } from "../../runtime/validation/violation.js";
import { isBytes } from "../../runtime/wire/encode-body.js";
import { sample, type Style } from "./sample.js";
import type { SchemaReader } from "./schema-reader.js";

/** HTTP writes these itself, so a made-up value would break the request. */
export function isTransportHeader({ name, in: location }: Parameter): boolean {
  return location === "header" && /^(content-length|host)$/i.test(name);
}

/** A valid request for an operation, as a client method takes it. Optional parameters are left out. */
export function sampleInput(operation: Operation, reader: SchemaReader, style: Style, seed: string): AnyInput {
  const valuesIn = (location: ParameterLocation): JsonObject => {
    const required = operation.parameters.filter(
      (parameter) => parameter.in === location && parameter.required && !isTransportHeader(parameter),
    );
    return Object.fromEntries(required.map((parameter) => [parameter.name, sampleParameter(parameter, reader, seed)]));
  };
  const body = sampleBody(operation, reader, style, seed);
  return {
    path: valuesIn("path"),
    query: valuesIn("query"),
    headers: valuesIn("header"),
    httpCookies: valuesIn("cookie"),
    body,
  };
}

/** How a sampled request breaks its own schemas, if it does. They may allow no value, or none that was found. */
export function flawIn(input: AnyInput, { parameters, body }: Operation, reader: SchemaReader): string | undefined {
  const given = { path: input.path, query: input.query, header: input.headers, cookie: input.httpCookies };
  for (const { name, in: location, schema } of parameters) {
    const value = getOwn(given[location] ?? {}, name);
    const isFine = value === undefined || (location === "path" && asParameter(value, schema, reader) !== undefined);
    const violation = isFine ? undefined : reader.violation(schema, value);
    if (violation) return describeViolation(`${location}.${name}`, violation);
  }
  const type = preferredType(body?.content ?? {}) ?? "";
  if (input.body === undefined || isBytes(input.body) || mediaKindOf(type) === "text") return undefined;
  const asText = (field: unknown): unknown => (field instanceof Blob ? "" : field);
  const value = isObject(input.body) ? mapValues(input.body, asText) : input.body;
  const violation = reader.violation(body?.content[type] ?? true, value);
  return violation && describeViolation("body", violation);
}

/** An id from a record, in the type that a parameter wants. Undefined when the parameter does not allow it. */
export function asParameter(id: unknown, schema: Schema, reader: SchemaReader): unknown {
  // URL parsing would drop such a segment.
  if (/^\.{0,2}$/.test(String(id))) return undefined;
  return [id, String(id), parseExactNumber(String(id))].find(
    (each) => String(each) === String(id) && reader.accepts(schema, each),
  );
}

function sampleParameter({ name, schema, example }: Parameter, reader: SchemaReader, seed: string): unknown {
  const candidates = [
    example,
    sample(schema, reader, "examples", `${seed} ${name}`),
    sample(schema, reader, "random", `${seed} ${name}`),
  ];
  const isUsable = (value: unknown): boolean =>
    value !== undefined && !/^"\.{0,2}"$|^(\[\]|null)$/.test(JSON.stringify(value)) && reader.accepts(schema, value);
  return candidates.find(isUsable) ?? "string";
}

function sampleBody({ body, method }: Operation, reader: SchemaReader, style: Style, seed: string): unknown {
  const type = preferredType(body?.content ?? {});
  if (!body || type === undefined) return undefined;
  // Many clients and servers take no body with these.
  if (!body.required && ["GET", "HEAD", "DELETE"].includes(method)) return undefined;
  const schema = body.content[type] ?? true;
  // A schema cannot say which paths a record has, so only the empty patch is sure to apply.
  if (essenceOf(type) === "application/json-patch+json" && reader.flat(schema).items && reader.accepts(schema, []))
    return [];
  const kind = bodyKindOf(type, schema, reader.schemas);
  if (kind === "binary" || kind === "blob") return Buffer.from("bytes");
  const value = sample(schema, reader, style, seed);
  if (kind === "text") return typeof value === "string" ? value : JSON.stringify(value);
  if (kind !== "multipart" || !isObject(value)) return value;
  const { properties = {} } = reader.flat(schema);
  return mapValues(value, (field, name) =>
    reader.flat(properties[name]).format === "binary" ? new Blob(["bytes"]) : field,
  );
}
