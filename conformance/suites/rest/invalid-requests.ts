import { wrap } from "../../../common/contract/envelope.js";
import { isTransportHeader } from "../../../common/sample/sample-input.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { filterKeys, isObject, unwrap } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { bodyKindOf, preferredType } from "../../../runtime/contract/media.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { textOf } from "../../../runtime/wire/encode-parameter.js";
import { isNegotiated } from "../../../runtime/wire/negotiate.js";

/** A valid request with one thing wrong. */
export interface InvalidRequest {
  what: string;
  input: AnyInput;
  rawBody?: string;
}

const maxFieldsTried = 10;

export function invalidRequestsFor(operation: Operation, valid: AnyInput, reader: SchemaReader): InvalidRequest[] {
  return [...invalidParameters(operation, valid, reader), ...invalidBodies(operation, valid, reader)];
}

function invalidParameters(
  { parameters, conditions = [] }: Operation,
  valid: AnyInput,
  reader: SchemaReader,
): InvalidRequest[] {
  return parameters.flatMap((parameter) => {
    const { name, in: location, required, schema } = parameter;
    if ((location !== "query" && location !== "header") || isTransportHeader(parameter) || isNegotiated(parameter))
      return [];
    // With another value, or none, the request would be one for another operation.
    if (conditions.some((each) => each.in === location && each.name.toLowerCase() === name.toLowerCase())) return [];
    const key = location === "query" ? "query" : "headers";
    const given = (value: unknown): AnyInput => ({ ...valid, [key]: { ...valid[key], [name]: value } });
    const types = typesOf(schema, reader.schemas);
    const isScalar = types.length > 0 && !types.some((type) => type === "array" || type === "object");
    // On the wire a number is text, which the schema may allow.
    const isWrongAsText = (value: unknown): boolean =>
      typeof value !== "object" && !reader.accepts(schema, textOf(value));
    const wrong = isScalar ? wrongValues(schema, reader).filter(isWrongAsText) : [];
    // The user's own headers may supply a required one.
    const omitted = required && location === "query" ? [{ what: `without ${name}`, input: given(undefined) }] : [];
    return [
      ...omitted,
      ...wrong.map((value) => ({ what: `with ${name}=${JSON.stringify(value)}`, input: given(value) })),
    ];
  });
}

function invalidBodies({ body }: Operation, valid: AnyInput, reader: SchemaReader): InvalidRequest[] {
  const type = preferredType(body?.content ?? {});
  if (!body || type === undefined) return [];
  const schema = body.content[type] ?? true;
  if (bodyKindOf(type, schema, reader.schemas) !== "json") return [];
  const requests: InvalidRequest[] = [{ what: "with a body that is not JSON", input: valid, rawBody: '{"' }];
  const visit = (holder: Schema, keys: string[]): void => {
    const fields = unwrap(valid.body, keys);
    if (!isObject(fields)) return;
    const { properties = {}, required = [] } = reader.flat(holder);
    const add = (what: string, changed: unknown): void => {
      const broken = wrap(changed, keys, valid.body);
      if (!reader.accepts(schema, broken)) requests.push({ what, input: { ...valid, body: broken } });
    };
    for (const name of required.slice(0, maxFieldsTried))
      add(
        `without ${[...keys, name].join(".")}`,
        filterKeys(fields, (each) => each !== name),
      );
    for (const [name, field] of Object.entries(properties)
      .filter(([each]) => Object.hasOwn(fields, each))
      .slice(0, maxFieldsTried)) {
      for (const value of wrongValues(field, reader))
        add(`with ${[...keys, name].join(".")} as ${JSON.stringify(value)}`, { ...fields, [name]: value });
      if (keys.length === 0) visit(field, [name]);
    }
  };
  visit(schema, []);
  return requests;
}

/** Values that the schema refuses, and that no lenient server could convert into one that it allows. */
function wrongValues(schema: Schema, reader: SchemaReader): unknown[] {
  const { enum: choices, minimum, maximum } = reader.flat(schema);
  const types = typesOf(schema, reader.schemas);
  const candidates = [
    types.includes("string") || types.includes("array") ? { not: "this" } : "not-this",
    ...(choices && types.includes("string") ? ["not-this"] : []),
    ...(typeof minimum === "number" ? [minimum - 1] : []),
    ...(typeof maximum === "number" && maximum < 2 ** 31 ? [maximum + 1] : []),
  ];
  return candidates.filter((value) => !reader.accepts(schema, value));
}
