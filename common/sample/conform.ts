import { getOwn, isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { type Schema, typesOf } from "../../runtime/contract/schema.js";
import { coerce } from "../../runtime/wire/coerce.js";
import { sample } from "./sample.js";
import type { SchemaReader } from "./schema-reader.js";

/** As much of a value as a schema allows, with whatever else it requires made up. */
export function conform(value: unknown, schema: Schema, reader: SchemaReader, seed: string): unknown {
  // Checking every part is slow, so it comes only after a failure.
  for (const checksParts of [false, true]) {
    const fitted = fit(value, schema, { reader, seed, checksParts });
    if (fitted !== undefined && reader.accepts(schema, fitted)) return fitted;
  }
  return reader.accepts(schema, value) ? value : sample(schema, reader, "examples", seed);
}

interface Fitting {
  reader: SchemaReader;
  seed: string;
  checksParts: boolean;
}

/** Undefined when nothing of the value can be used. */
function fit(value: unknown, schema: Schema, fitting: Fitting): unknown {
  const { reader, checksParts } = fitting;
  const branches = reader.branches(schema);
  let fitted = value;
  if (branches.length > 0) {
    const branch =
      branches.find((each) => reader.accepts(each, value)) ??
      branches.find((each) => reader.nearlyAccepts(each, value));
    fitted = fit(value, branch ?? branches[0] ?? true, fitting);
  } else if (Array.isArray(value)) {
    const { items = true, prefixItems } = reader.flat(schema);
    if (!prefixItems) fitted = value.map((item) => fit(item, items, fitting)).filter((item) => item !== undefined);
  } else if (isObject(value)) {
    fitted = fitObject(value, schema, fitting);
  }
  if (!checksParts || reader.accepts(schema, fitted)) return fitted;
  // A request may give just the name of what the response spells out.
  if (typeof value === "string" && reader.flat(schema).properties?.name) return fit({ name: value }, schema, fitting);
  // A request may give as text what the response has as a number, or the other way round.
  const converted =
    typeof value === "object"
      ? undefined
      : coerce(typeof value === "string" ? value : JSON.stringify(value), typesOf(schema, reader.schemas));
  return converted !== undefined && reader.accepts(schema, converted) ? converted : undefined;
}

function fitObject(value: JsonObject, schema: Schema, fitting: Fitting): JsonObject {
  const { reader, seed } = fitting;
  const {
    properties = {},
    required = [],
    additionalProperties,
    unevaluatedProperties,
    patternProperties,
  } = reader.flat(schema);
  // A field that only the request declares, such as a password, is kept but not sent back.
  const isOpen = reader.side === "stored" || Object.keys(properties).length === 0 || patternProperties !== undefined;
  const others = additionalProperties ?? (unevaluatedProperties as Schema | undefined) ?? isOpen;
  const fitted: JsonObject = {};
  for (const name of new Set([...Object.keys(properties), ...Object.keys(value), ...required])) {
    const field = getOwn(properties, name) ?? (required.includes(name) ? others || true : others);
    if (reader.omits(field)) continue;
    const given = getOwn(value, name);
    let member = given === undefined ? undefined : fit(given, field, { ...fitting, seed: `${seed} ${name}` });
    if (member === undefined && required.includes(name)) member = sample(field, reader, "minimal", `${seed} ${name}`);
    if (member !== undefined) setOwn(fitted, name, member);
  }
  return fitted;
}
