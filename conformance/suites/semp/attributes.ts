import { isObject, type JsonObject } from "../../../runtime/base/json.js";
import { fieldsOf, type NamedSchemas, type Schema, type SchemaObject } from "../../../runtime/contract/schema.js";

/** One attribute, with what its extensions say (S26-S32). */
export interface Attribute {
  name: string;
  /** The nested object that it is in, such as a threshold. */
  holder?: string;
  schema: SchemaObject;
  default: unknown;
  access: "identifying" | "read-only" | "const" | "write-only" | "read-write";
  isRequired: boolean;
  /** Whether a response may lack it. */
  isOptional: boolean;
  requires: string[];
  conflicts: string[];
  requiresDisable: string[];
  autoDisable: string[];
}

/** Those of nested objects too, in place of the objects. Deprecated ones may be gone, and are left out. */
export function attributesOf(object: Schema | undefined, schemas: NamedSchemas, holder?: string): Attribute[] {
  return [...fieldsOf(object, schemas)].flatMap(([name, schema]): Attribute[] => {
    if (schema["x-deprecated"] && !schema["x-identifying"] && !schema["x-requiredPost"]) return [];
    if (schema.properties && holder === undefined) return attributesOf(schema, schemas, name);
    const listed = (key: string): string[] => (schema[key] as string[] | undefined) ?? [];
    const access = accessOf(schema);
    return [
      {
        name,
        holder,
        schema,
        access,
        default: schema["x-default"],
        isRequired: schema["x-requiredPost"] === true,
        isOptional: schema["x-readOptional"] === true || access === "write-only" || holder !== undefined,
        requires: listed("x-requires"),
        conflicts: listed("x-conflicts"),
        requiresDisable: listed("x-requiresDisable"),
        autoDisable: listed("x-autoDisable"),
      },
    ];
  });
}

function accessOf(schema: SchemaObject): Attribute["access"] {
  if (schema["x-identifying"]) return "identifying";
  if (schema["x-writeOnly"]) return "write-only";
  if (!schema["x-readOnlyOther"]) return "read-write";
  return schema["x-readOnlyPost"] ? "read-only" : "const";
}

export function valueIn(object: JsonObject, { name, holder }: Attribute): unknown {
  const within = holder === undefined ? object : object[holder];
  return isObject(within) ? within[name] : undefined;
}

/** A request body that sets siblings. */
export function bodyOf(siblings: Attribute[], valueOf: (attribute: Attribute) => unknown): JsonObject {
  const values = Object.fromEntries(siblings.map((attribute) => [attribute.name, valueOf(attribute)]));
  const holder = siblings[0]?.holder;
  return holder === undefined ? values : { [holder]: values };
}

export function siblingsOf(attribute: Attribute, names: string[], all: Attribute[]): Attribute[] {
  return all.filter(({ name, holder }) => holder === attribute.holder && names.includes(name));
}

export function fullName({ name, holder }: Attribute): string {
  return holder === undefined ? name : `${holder}.${name}`;
}
