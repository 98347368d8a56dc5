import { RecordFields } from "../../common/contract/record-fields.js";
import { declaresErrors } from "../../common/contract/statuses.js";
import { plainSample } from "../../common/sample/sample.js";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { mapValues, pointerKeys, pointerTo, withValue } from "../../runtime/base/json.js";
import type { Contract, ErrorTemplate, ResponseSpec } from "../../runtime/contract/contract.js";
import { essenceOf, mediaKindOf, preferredType } from "../../runtime/contract/media.js";
import { allFieldsOf, flattenAs, type NamedSchemas, type Schema } from "../../runtime/contract/schema.js";
import { dialectConventions } from "../../runtime/dialects/registry.js";

/**
 * The contract with a template on each error response, since a generated server cannot make up values. Only generated
 * code needs them, so the mock and `verify` do not wait for them.
 */
export function withErrorTemplates(contract: Contract): Contract {
  if (dialectConventions[contract.dialect]?.formatError) return contract;
  const reader = new SchemaReader(contract.schemas, "response");
  // Most operations share their error responses.
  const known = new Map<string, ErrorTemplate | undefined>();
  const templated = (response: ResponseSpec, status: string): ResponseSpec => {
    if (!/^[45d]/.test(status)) return response;
    const key = JSON.stringify([response.content, response.fills]);
    if (!known.has(key)) known.set(key, templateOf(response, reader));
    const template = known.get(key);
    return template ? { ...response, template } : response;
  };
  const operations = contract.operations.map((operation) =>
    declaresErrors(operation) ? { ...operation, responses: mapValues(operation.responses, templated) } : operation,
  );
  return { ...contract, operations };
}

function templateOf({ content, fills = {} }: ResponseSpec, reader: SchemaReader): ErrorTemplate | undefined {
  const type = preferredType(content) ?? "";
  if (mediaKindOf(type) !== "json") {
    const text = Object.keys(content).find((each) => essenceOf(each) === "text/plain");
    return text === undefined ? undefined : { type: text };
  }
  const schema = content[type] ?? true;
  const [place] = Object.entries(fills).find(([at, fill]) => fill === "message" && at.startsWith("/")) ?? [];
  // The way to an optional message may lead through objects with required fields of their own.
  const wishes = [...(place === undefined ? [] : [requiring(pointerKeys(place), schema, reader.schemas)]), schema];
  const body = wishes.map((wish) => plainSample(wish, reader)).find((each) => reader.accepts(schema, each));
  return body === undefined ? undefined : withoutMadeUpText({ type, body }, schema, reader);
}

/** The schema, and text at these keys. Each level repeats its own schema, since of two `items` a sample heeds one. */
function requiring([key, ...rest]: string[], schema: Schema = true, schemas: NamedSchemas): Schema {
  if (key === undefined) return { allOf: [schema, { type: "string" }] };
  const member = key === "0" ? flattenAs("array", schema, schemas).items : allFieldsOf(schema, schemas).get(key);
  const inner = requiring(rest, member, schemas);
  const wish =
    key === "0"
      ? { type: "array", minItems: 1, items: inner }
      : { type: "object", required: [key], properties: { [key]: inner } };
  return { allOf: [schema, wish] };
}

/** Each text of the sample is left to the server, or is empty where the schema allows. */
function withoutMadeUpText(template: ErrorTemplate, schema: Schema, reader: SchemaReader): ErrorTemplate {
  const fields = RecordFields.of(schema, reader.schemas);
  let { body, fills } = template;
  for (const keys of keysOfTexts(body)) {
    const flat = reader.flat(fields.at(pointerTo(keys))?.schema ?? true);
    if ("const" in flat || (flat.default !== undefined && !flat.enum)) continue;
    const name = keys.at(-1) ?? "";
    const fill = fillOf(name, flat.format, flat.enum !== undefined);
    if (fill) fills = { ...fills, [pointerTo(keys)]: fill };
    const blank = withValue(body, keys, "");
    if (reader.accepts(schema, blank)) body = blank;
  }
  return { ...template, body, ...(fills && { fills }) };
}

function fillOf(name: string, format: unknown, isEnum: boolean): "time" | "uuid" | "statusName" | undefined {
  if (format === "date-time" || /^time(stamp)?$/i.test(name)) return "time";
  if (format === "uuid") return "uuid";
  return isEnum || /(code|type|status|kind)$/i.test(name) ? "statusName" : undefined;
}

function keysOfTexts(value: unknown): string[][] {
  if (typeof value === "string") return [[]];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => keysOfTexts(member).map((keys) => [key, ...keys]));
}
