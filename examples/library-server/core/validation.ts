import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import type { Operation, Schema } from "./document.js";
import { Refusal } from "./exchange.js";
import { parseExactly, type Fields } from "./json.js";

/** Turns a request's query and body into fields, or refuses them with 400. */
export class Validator {
  private readonly bodies = formats.default(new Ajv2020({ strict: false }));
  private readonly queries = formats.default(new Ajv2020({ strict: false, coerceTypes: true, useDefaults: true }));
  /** Ajv compiles once for each schema object. */
  private readonly schemas = new Map<object, Schema>();

  query({ parameters }: Operation, search: URLSearchParams): Fields {
    if (!parameters) return {};
    const schema = this.once(parameters, () => {
      const inQuery = parameters.filter((parameter) => parameter.in === "query");
      return { properties: Object.fromEntries(inQuery.map(({ name, schema }) => [name, schema])) };
    });
    const query: Fields = Object.fromEntries(search);
    if (!this.queries.validate(schema, query))
      throw new Refusal(400, this.queries.errorsText(this.queries.errors, { dataVar: "query" }));
    return query;
  }

  /** Read-only and unknown fields are dropped, where the schema does not forbid them. */
  body({ requestBody }: Operation, text: string): Fields {
    const declared = Object.values(requestBody?.content ?? {})[0]?.schema;
    if (!declared) return {};
    const schema = this.once(declared, () => writable(declared));
    if (!this.bodies.validate(schema, parseOrRefuse(text)))
      throw new Refusal(400, this.bodies.errorsText(this.bodies.errors, { dataVar: "body" }));
    const given = parseExactly(text) as Fields;
    const body: Fields = {};
    for (const [name, property] of Object.entries(schema.properties ?? {})) {
      const value = name in given ? given[name] : property.default;
      if (property.format === "int64" && (value as bigint) >= 2n ** 63n)
        throw new Refusal(400, `body/${name} must fit in 64 bits`);
      if (value !== undefined) body[name] = value;
    }
    return body;
  }

  private once(key: object, make: () => Schema): Schema {
    const schema = this.schemas.get(key) ?? make();
    this.schemas.set(key, schema);
    return schema;
  }
}

function writable(schema: Schema): Schema {
  const properties = Object.fromEntries(Object.entries(schema.properties ?? {}).filter(([, each]) => !each.readOnly));
  return { ...schema, properties, required: (schema.required ?? []).filter((name) => name in properties) };
}

function parseOrRefuse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, "The body is not JSON.");
  }
}
