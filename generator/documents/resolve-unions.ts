import { filterKeys } from "../../runtime/base/json.js";
import { flatten, refName, refTo, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { contractLimits } from "./contract-limits.js";

interface Discriminator {
  propertyName: string;
  mapping?: Record<string, string>;
}

/**
 * Spells a discriminator out in plain JSON Schema: each branch requires its own tags. Types, validators and samples
 * then agree on the branch without knowing the keyword.
 */
export function spellOutDiscriminators(candidates: SchemaObject[], schemas: Record<string, Schema>): void {
  const found = new Map(
    candidates.map((schema) => [
      schema,
      (schema.discriminator ?? inherited(schema, schemas)) as Discriminator | undefined,
    ]),
  );
  for (const schema of found.keys()) delete schema.discriminator;
  for (const [schema, discriminator] of found) if (discriminator) spellOut(schema, discriminator, schemas);
}

/** The discriminator of a parent that every branch of a union extends. */
function inherited({ oneOf, anyOf }: SchemaObject, schemas: Record<string, Schema>): unknown {
  const [first, ...others] = (oneOf ?? anyOf ?? []).map((branch) => flatten(branch, schemas).discriminator);
  return others.length > 0 && others.every((each) => each === first) ? first : undefined;
}

function spellOut(
  union: SchemaObject,
  { propertyName: field, mapping = {} }: Discriminator,
  schemas: Record<string, Schema>,
): void {
  const keyword = union.oneOf ? "oneOf" : "anyOf";
  const branches = union[keyword];
  if (!branches) return;
  union[keyword] = branches.map((branch) => {
    const tags = tagsOf(branch, field, mapping, schemas);
    if (tags.length === 0) return branch;
    const tag = tags.every((each) => typeof each === "string") ? { type: "string", enum: tags } : { enum: tags };
    return { allOf: [branch, { type: "object", required: [field], properties: { [field]: tag } }] };
  });
}

function tagsOf(
  branch: Schema,
  field: string,
  mapping: Record<string, string>,
  schemas: Record<string, Schema>,
): unknown[] {
  const ref = typeof branch === "object" ? branch.$ref : undefined;
  const mapped = Object.keys(mapping).filter((tag) => mapping[tag] === ref);
  if (mapped.length > 0) return mapped;
  const own = flatten(flatten(branch, schemas).properties?.[field], schemas);
  const allowed = "const" in own ? [own.const] : own.enum;
  if (ref === undefined) return allowed ?? [];
  return allowed && !allowed.includes(refName(ref)) ? allowed : [refName(ref)];
}

/**
 * A parent that is a union of children which each extend it would be checked for ever. So the children extend a copy
 * of the parent without the union. `add` names that copy.
 */
export function untangleInheritance(
  schemas: Record<string, Schema>,
  add: (wanted: string, schema: Schema) => string,
): void {
  for (const [name, parent] of Object.entries(schemas)) {
    if (typeof parent === "boolean" || !(parent.oneOf ?? parent.anyOf)) continue;
    const { $ref } = refTo(name);
    // With the number of references that lead to each.
    const reached = new Map((parent.oneOf ?? parent.anyOf ?? []).map((branch) => [branch, 0]));
    let base: string | undefined;
    for (const [schema, links] of reached) {
      // Such a contract is about to be refused, and going on from each of its links would take long.
      if (links > contractLimits.chain) return;
      if (typeof schema === "boolean") continue;
      if (schema.$ref === $ref) {
        base ??= add(
          `${name}Base`,
          filterKeys(parent, (keyword) => !["oneOf", "anyOf", "discriminator"].includes(keyword)),
        );
        schema.$ref = refTo(base).$ref;
      }
      for (const part of sameValueParts(schema, schemas))
        if (!reached.has(part))
          reached.set(part, links + (schema.$ref !== undefined && part === schemas[refName(schema.$ref)] ? 1 : 0));
    }
  }
}

export function sameValueParts(schema: Schema, schemas: Record<string, Schema>): Schema[] {
  if (typeof schema === "boolean") return [];
  return [
    schema.$ref === undefined ? undefined : schemas[refName(schema.$ref)],
    schema.allOf,
    schema.anyOf,
    schema.oneOf,
  ]
    .flat()
    .filter((part) => part !== undefined);
}
