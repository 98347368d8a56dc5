import { filterKeys } from "../base/json.js";
import {
  flatten,
  mapSubschemas,
  type NamedSchemas,
  refName,
  type Schema,
  type SchemaObject,
} from "../contract/schema.js";

/** `partial` is a request in which any field may be absent. */
export type Direction = "request" | "partial" | "response";

export interface Preparation {
  schemas: NamedSchemas;
  direction: Direction;
  /** Gives the reference under which the validator knows a named schema. */
  link(name: string): string;
}

/** Rewrites a contract's schema into the one that Ajv compiles for a direction. */
export function prepareSchema(schema: Schema, preparation: Preparation, whole = schema): Schema {
  if (typeof schema === "boolean") return schema;
  const prepared = mapSubschemas(filterKeys(schema, isAssertion), (subschema) =>
    // One part of an allOf may require a field that another marks as read-only.
    prepareSchema(subschema, preparation, schema.allOf?.includes(subschema) ? whole : subschema),
  );
  if (schema.$ref !== undefined) prepared.$ref = preparation.link(refName(schema.$ref));
  if (schema.required) prepared.required = requiredIn(schema, whole, preparation);

  if (preparation.direction === "partial" && prepared.oneOf) {
    // Without their required fields, branches overlap.
    const { oneOf, allOf = [], ...rest } = prepared;
    return { ...rest, allOf: [...allOf, { anyOf: oneOf }] };
  }

  const keyword = schema.oneOf ? "oneOf" : "anyOf";
  const tagging = preparation.direction !== "partial" && findTagging(schema[keyword] ?? [], preparation.schemas);
  if (!tagging) return prepared;
  const { [keyword]: branches = [], allOf = [], ...rest } = prepared;
  return { ...rest, allOf: [...allOf, ...chooseByTag(tagging, branches)] };
}

/** Ajv would take an `$id` inside an example or an extension for a schema's. */
function isAssertion(keyword: string): boolean {
  return !/^(x-.*|examples?|default|xml|externalDocs)$/.test(keyword);
}

function requiredIn(schema: SchemaObject, whole: Schema, { schemas, direction }: Preparation): string[] {
  if (direction === "partial") return [];
  const { properties = {} } = flatten(whole, schemas);
  const absent = direction === "request" ? "readOnly" : "writeOnly";
  return (schema.required ?? []).filter((name) => flatten(properties[name], schemas)[absent] !== true);
}

interface Tagging {
  field: string;
  /** The values that choose each branch. */
  tags: unknown[][];
}

/** Finds a required field whose fixed values tell all branches apart. */
function findTagging(branches: Schema[], schemas: NamedSchemas): Tagging | undefined {
  const flat = branches.map((branch) => flatten(branch, schemas));
  if (flat.length < 2 || flat.some((branch) => branch.type !== "object")) return undefined;
  for (const field of flat[0]?.required ?? []) {
    const tags = flat.map(({ required, properties }) => {
      const tag = required?.includes(field) ? flatten(properties?.[field], schemas) : {};
      return "const" in tag ? [tag.const] : (tag.enum ?? []);
    });
    const all = tags.flat();
    const distinct = new Set(all).size === all.length && all.every((tag) => typeof tag !== "object");
    if (distinct && tags.every((values) => values.length > 0)) return { field, tags };
  }
  return undefined;
}

/** Accepts the same values as the union, but tries one branch, so that an error names that branch's field. */
function chooseByTag({ field, tags }: Tagging, branches: Schema[]): Schema[] {
  const tagged = (values: unknown[] = []): Schema => ({
    type: "object",
    required: [field],
    properties: { [field]: { enum: values } },
  });
  return [tagged(tags.flat()), ...branches.map((branch, index) => ({ if: tagged(tags[index]), then: branch }))];
}
