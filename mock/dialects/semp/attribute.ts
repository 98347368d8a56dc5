import { getOwn, isObject, type JsonObject } from "../../../runtime/base/json.js";
import {
  fieldsOf,
  type NamedSchemas,
  type Schema,
  type SchemaObject,
  typesOf,
} from "../../../runtime/contract/schema.js";
import type { Attributes } from "../../state/directory/entry.js";

/** Any one of these suffices, such as `vpn/read-write`. Undefined where the document does not say. */
export type Levels = string[] | undefined;

/** What a schema's `x-` extensions say of one attribute (S26 to S33). */
export interface Attribute {
  name: string;
  type: string | undefined;
  enum: unknown[] | undefined;
  /** Those of a nested object, such as a threshold. */
  members: AttributeMap | undefined;
  default: unknown;
  isIdentifying: boolean;
  isRequired: boolean;
  isReadOnly: boolean;
  isConst: boolean;
  isWriteOnly: boolean;
  isOpaque: boolean;
  requires: string[];
  conflicts: string[];
  requiresDisable: string[];
  readLevels: Levels;
  writeLevels: Levels;
}

export type AttributeMap = ReadonlyMap<string, Attribute>;

/** What the mock's platform allows, where the default depends on the platform. */
const platformLimit = 1000;
const maxNesting = 4;

export function attributesOf(schema: Schema | undefined, schemas: NamedSchemas, depth = 0): AttributeMap {
  const attributes = [...fieldsOf(schema, schemas)].map(([name, field]): Attribute => {
    const names = (keyword: string): string[] => [field[keyword] ?? []].flat().map(String);
    return {
      name,
      type: typesOf(field, schemas)[0],
      enum: field.enum,
      members: field.properties && depth < maxNesting ? attributesOf(field, schemas, depth + 1) : undefined,
      default: defaultOf(field),
      isIdentifying: field["x-identifying"] === true,
      isRequired: field["x-requiredPost"] === true || field["x-required"] === true,
      isReadOnly: field["x-readOnlyOther"] === true && field["x-readOnlyPost"] === true,
      isConst: field["x-readOnlyOther"] === true && field["x-readOnlyPost"] !== true,
      isWriteOnly: field.writeOnly === true,
      isOpaque: field["x-opaque"] === true,
      requires: names("x-requires"),
      conflicts: names("x-conflicts"),
      requiresDisable: names("x-requiresDisable"),
      readLevels: levelsOf(field, "get"),
      writeLevels: levelsOf(field, "patch"),
    };
  });
  return new Map(attributes.map((attribute) => [attribute.name, attribute]));
}

export function levelsOf({ "x-accessLevels": levels }: SchemaObject, method: string): Levels {
  const needed = isObject(levels) ? levels[method] : undefined;
  return needed === undefined ? undefined : [needed].flat().map(String);
}

function defaultOf(field: SchemaObject): unknown {
  if (!String(field["x-complexDefault"]).endsWith("Platform()")) return field["x-default"];
  if (field.type !== "integer") return undefined;
  return Math.max(Number(field.minimum ?? 0), Math.min(Number(field.maximum ?? Infinity), platformLimit));
}

/** A default yields to a stored attribute that conflicts with it, so a threshold has only one pair (S31). */
export function withDefaults(attributes: AttributeMap, stored: Attributes): JsonObject {
  const filled: JsonObject = { ...stored };
  for (const { name, members, conflicts, default: fallback } of attributes.values()) {
    const value = getOwn(stored, name);
    if (members) {
      const nested = withDefaults(members, isObject(value) ? value : {});
      if (Object.keys(nested).length > 0) filled[name] = nested;
    } else if (value === undefined && fallback !== undefined) {
      if (!conflicts.some((other) => Object.hasOwn(stored, other))) filled[name] = fallback;
    }
  }
  return filled;
}

/** Each attribute that holds no others, with the names that lead to it. */
export function leavesOf(attributes: AttributeMap): { path: string[]; attribute: Attribute }[] {
  return [...attributes.values()].flatMap((attribute) =>
    attribute.members?.size
      ? leavesOf(attribute.members).map((leaf) => ({ ...leaf, path: [attribute.name, ...leaf.path] }))
      : [{ path: [attribute.name], attribute }],
  );
}
