import { getOwn } from "../../runtime/base/json.js";
import type { Channel } from "../../runtime/contract/contract.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import { allFieldsOf, flatten, type NamedSchemas, type Schema, typesOf } from "../../runtime/contract/schema.js";

export function parameterTypes(
  { address, parameters = {} }: Channel,
  schemas: NamedSchemas,
): { name: string; type: string }[] {
  return [...new Set(parameterNames(address))].map((name) => ({
    name,
    type: scalarType(getOwn(parameters, name), schemas),
  }));
}

/** The type of the values for a channel's address. */
export function parametersType(channel: Channel, schemas: NamedSchemas): string {
  return objectType(parameterTypes(channel, schemas).map(({ name, type }) => `${JSON.stringify(name)}: ${type}`));
}

/** The type of a WebSocket's query. */
export function queryType({ query }: Channel, schemas: NamedSchemas): string {
  const { required = [] } = flatten(query, schemas);
  const members = [...allFieldsOf(query, schemas)].map(([name, field]) => {
    const types = typesOf(field, schemas);
    const type = types.includes("array")
      ? `(${scalarType(flatten(field, schemas).items, schemas)})[]`
      : types.includes("object")
        ? "object"
        : scalarType(field, schemas);
    return `${JSON.stringify(name)}${required.includes(name) ? "" : "?"}: ${type}`;
  });
  return members.length > 0 ? objectType(members) : "{ [name: string]: unknown }";
}

function objectType(members: string[]): string {
  return members.length > 0 ? `{ ${members.join("; ")} }` : "{ [name: string]: never }";
}

/** A channel's parameter is a scalar, since it stands in an address. */
function scalarType(schema: Schema | undefined, schemas: NamedSchemas): string {
  const flat = flatten(schema, schemas);
  const values = ("const" in flat ? [flat.const] : (flat.enum ?? [])).filter((value) => typeof value !== "object");
  if (values.length > 0) return values.map((value) => JSON.stringify(value)).join(" | ");
  const types = typesOf(schema, schemas).map((type) => (type === "integer" ? "number" : type));
  return ["string", "number", "boolean"].filter((type) => types.includes(type)).join(" | ") || "string";
}
