import type { ChannelInterface } from "@asyncapi/parser";
import { roundIntegers } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject } from "../../../runtime/base/json.js";
import type { Operation, Parameter } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { flatten, type NamedSchemas, type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { coerce } from "../../../runtime/wire/coerce.js";
import { heldSchemaKey } from "../../documents/asyncapi-document.js";
import type { Cursor } from "../../documents/cursor.js";
import type { Reading } from "../../model/reading.js";
import { splitAddress } from "./bind-channels.js";

/** The schemas that say more than that a parameter is text. AsyncAPI 2 gives a schema, and 3 only an `enum`. */
export function readChannelParameters(
  channel: ChannelInterface,
  heldSchemas: Cursor[],
  { registry }: Reading,
): Record<string, Schema> | undefined {
  const inAddress = parameterNames(channel.address() ?? channel.id());
  const entries = channel
    .parameters()
    .all()
    .filter((parameter) => inAddress.includes(parameter.id()))
    .map((parameter): [string, Schema] => {
      const { schema, enum: values } = parameter.json<JsonObject>();
      const held = isObject(schema) ? heldSchemas[Number(schema[heldSchemaKey])] : undefined;
      const listed = Array.isArray(values) && values.length > 0 ? { type: "string", enum: values } : true;
      return [parameter.id(), held ? registry.convert(held) : listed];
    })
    .filter(([, schema]) => !isAnyText(schema, registry.finish()));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Holds the operation that serves a channel to the channel's parameters too, in the model and in the types. */
export function narrowOperation(
  operation: Operation,
  channel: ChannelInterface,
  schemas: Record<string, Schema>,
  { openapi, registry }: Reading,
): void {
  const { path, queryParameters } = splitAddress(channel);
  // The two documents may have other names for them, but the order is the same.
  const [own, theirs] = [parameterNames(operation.path), parameterNames(path)];
  const nameInChannel = ({ name, in: location }: Parameter): string | undefined =>
    location === "path" ? theirs[own.indexOf(name)] : location === "query" ? queryParameters.get(name) : undefined;
  const declared = openapi.root.at(["paths", operation.pathKey ?? operation.path, "get", "parameters"]);
  for (const [index, parameter] of operation.parameters.entries()) {
    const schema = getOwn(schemas, nameInChannel(parameter) ?? "");
    if (schema === undefined) continue;
    parameter.schema = narrowed(parameter.schema, schema, registry.finish());
    // A copy, since other operations may share it.
    const forTypes = { ...openapi.deref(declared.get(index)).object(), schema: parameter.schema };
    (declared.value as unknown[])[index] = forTypes;
  }
}

function narrowed(declared: Schema, wanted: Schema, schemas: NamedSchemas): Schema {
  if (isAnyText(declared, schemas)) return wanted;
  const types = typesOf(declared, schemas);
  const wantedTypes = typesOf(wanted, schemas);
  const kindOf = (type: string): string => (type === "integer" ? "number" : type);
  if (
    [types, wantedTypes].some(({ length }) => length === 0) ||
    wantedTypes.some((type) => types.map(kindOf).includes(kindOf(type)))
  )
    return { allOf: [declared, wanted] };
  // In a URL both are text, so the values of one type can stand for those of the other. No other rule can.
  const values = flatten(wanted, schemas).enum?.map((value) => roundIntegers(coerce(String(value), types)));
  return values ? { allOf: [declared, { enum: values }] } : declared;
}

function isAnyText(schema: Schema, schemas: NamedSchemas): boolean {
  const { type = "string", ...rest } = flatten(schema, schemas);
  return (
    type === "string" && Object.keys(rest).every((key) => /^(title|description|default|examples?|x-.*)$/.test(key))
  );
}
