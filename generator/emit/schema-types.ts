import type { TypeElement, TypeNode } from "typescript";
import { getOwn } from "../../runtime/base/json.js";
import {
  allFieldsOf,
  flatten,
  type NamedSchemas,
  type Schema,
  type SchemaObject,
} from "../../runtime/contract/schema.js";
import { extraFieldSchema, indexSignatures } from "./extra-fields.js";
import { commonKinds, declaredKinds, type Kinds, listedValues, SchemaKinds, speaksOfFields } from "./schema-kinds.js";
import { library, ts } from "./type-libraries.js";
import * as nodes from "./type-nodes.js";

const { NEVER, UNKNOWN } = library;
const scalars: Record<string, TypeNode> = {
  string: library.STRING,
  number: library.NUMBER,
  boolean: library.BOOLEAN,
  null: library.NULL,
};

/** What the schemas around a part say of the same value. */
interface Setting {
  kinds?: Kinds;
  fields?: ReadonlyMap<string, Schema>;
  /** A field's type is being repeated in an index signature. */
  isRepeat?: boolean;
}

/**
 * Gives schemas their types. Every keyword of a schema applies at once, as in the validator, so a type is the
 * intersection of its own keywords, its `$ref`, its `allOf` and its unions. For ordinary schemas it is the type that
 * openapi-typescript gives. That library lets one keyword hide or widen another.
 */
export class SchemaTypes {
  readonly #kinds: SchemaKinds;

  constructor(
    private readonly schemas: NamedSchemas,
    /** The type of a string schema that stands for something else. */
    private readonly fileType: (schema: SchemaObject) => TypeNode | undefined,
  ) {
    this.#kinds = new SchemaKinds(schemas);
  }

  of(schema: Schema, around: Setting = {}): TypeNode {
    if (typeof schema === "boolean") return schema ? UNKNOWN : NEVER;
    const { $ref, anyOf, oneOf } = schema;
    const allOf = schema.allOf?.map((part) => withRequired(part, schema.required));
    const kinds = commonKinds(around.kinds, this.#kinds.allowed(schema));
    const isComposed = Boolean(allOf ?? anyOf ?? oneOf) || ($ref !== undefined && speaksOfFields(schema));
    const fields = isComposed ? this.#fieldsAround(schema, around) : around.fields;
    const setting = { ...around, kinds, fields };

    const unionOf = (branches: Schema[]): TypeNode => nodes.union(branches.map((each) => this.of(each, setting)));
    const parts = [
      ...($ref === undefined ? [] : [this.#reference($ref, kinds)]),
      ...(allOf ? [nodes.intersection(allOf.map((part) => this.of(part, setting)))] : []),
      ...[anyOf, oneOf].flatMap((branches) => (branches ? [unionOf(branches)] : [])),
    ];
    return nodes.intersection([this.#own({ ...schema, allOf }, setting), ...parts]);
  }

  #members(fields: NamedSchemas, required: ReadonlySet<string>, setting: Setting): TypeElement[] {
    return Object.entries(fields).map(([name, schema]) => {
      const isReadonly = typeof schema === "object" && schema.readOnly === true;
      const member = nodes.field(name, this.#fieldType(name, schema, setting), required.has(name), isReadonly);
      if (!setting.isRepeat) library.addJSDocComment(schema as object, member);
      return member;
    });
  }

  #fieldsAround(schema: SchemaObject, { fields }: Setting): Map<string, Schema> {
    return new Map([...allFieldsOf(schema, this.schemas), ...(fields ?? [])]);
  }

  #fieldType(name: string, schema: Schema, { fields, isRepeat }: Setting): TypeNode {
    const whole = fields?.get(name);
    // Only a part that names no type needs to know what other parts say of the field.
    if (whole === undefined || this.#kinds.allowed(schema)) return this.of(schema, { isRepeat });
    return this.of(schema, { isRepeat, kinds: this.#kinds.allowed(whole), fields: allFieldsOf(whole, this.schemas) });
  }

  #reference($ref: string, kinds: Kinds): TypeNode {
    // A target that was only taken to be an object allows whatever else is allowed here.
    const typed = this.#kinds.allowed({ $ref }) ? undefined : this.#kinds.typed({ $ref });
    const others = typed ? (kinds ?? []).filter((kind) => !typed.includes(kind)) : [];
    return nodes.union([library.oapiRef($ref), ...others.map((kind) => this.#ofKind(kind, {}, {}) ?? nodes.anyFields)]);
  }

  /** What a schema says without its parts. */
  #own(schema: SchemaObject, setting: Setting): TypeNode {
    const values = listedValues(schema);
    if (values) return nodes.union(values.map(library.tsLiteral));
    const declared = declaredKinds(schema);
    const hasShape = speaksOfFields(schema) || (speaksOfItems(schema) && Boolean(setting.kinds?.includes("array")));
    const kinds = declared ?? (hasShape ? (setting.kinds ?? ["object"]) : undefined);
    if (!kinds) return UNKNOWN;

    const { $ref, allOf, anyOf, oneOf } = schema;
    const parts = { $ref, allOf, anyOf, oneOf };
    const ofParts = Object.values(parts).some(Boolean) ? this.#kinds.typed(parts) : undefined;
    const types = kinds.map((kind) => this.#ofKind(kind, schema, setting));
    const isBare = !speaksOfItems(schema) && types.every((type) => !type || Object.values(scalars).includes(type));
    // Parts that name no type have been given these very kinds.
    const ofBranches = [...(anyOf ?? []), ...(oneOf ?? [])].flatMap((branch) => this.#kinds.allowed(branch) ?? []);
    const isImplied = ofParts && (this.#kinds.allowed(parts) ?? ofBranches).every((kind) => kinds.includes(kind));
    if (isBare && isImplied) return UNKNOWN;
    const bareObject = ofParts?.includes("array") === false ? nodes.anyObject : nodes.anyFields;
    return nodes.union(types.map((type) => type ?? bareObject));
  }

  /** Undefined for an object of which nothing is said. */
  #ofKind(kind: string, schema: SchemaObject, setting: Setting): TypeNode | undefined {
    if (kind === "object") return this.#object(schema, setting);
    if (kind === "array") return this.#array(schema, setting);
    return (kind === "string" ? this.fileType({ ...schema, type: kind }) : undefined) ?? scalars[kind];
  }

  #array(schema: SchemaObject, { isRepeat }: Setting): TypeNode {
    const { minItems = 0, maxItems = Infinity } = schema as Record<string, number | undefined>;
    const unevaluated = hasParts(schema) || "contains" in schema ? undefined : (schema.unevaluatedItems as Schema);
    const rest = this.of(schema.items ?? unevaluated ?? true, { isRepeat });
    const prefix = schema.prefixItems as Schema[] | undefined;
    if (!prefix) return ts.factory.createArrayTypeNode(rest);
    const elements = prefix.slice(0, maxItems).map((item, index) => {
      const type = this.of(item, { isRepeat });
      return index < minItems ? type : ts.factory.createOptionalTypeNode(type);
    });
    if (rest !== NEVER && maxItems > prefix.length)
      elements.push(ts.factory.createRestTypeNode(ts.factory.createArrayTypeNode(rest)));
    return ts.factory.createTupleTypeNode(elements);
  }

  #object(schema: SchemaObject, setting: Setting): TypeNode | undefined {
    const { $ref, allOf, anyOf, oneOf, properties = {}, required = [] } = schema;
    const undeclared = required.filter(
      (name) => !Object.hasOwn(properties, name) && !this.#requires({ $ref, allOf, anyOf, oneOf }, name),
    );
    const members = [
      ...this.#members(properties, new Set(required), setting),
      ...undeclared.map((name) => nodes.field(name, this.#undeclaredType(name, schema, setting), true)),
    ];
    const signatures = indexSignatures(schema, this.schemas, {
      ofExtra: (extra) => this.of(extra, { isRepeat: setting.isRepeat }),
      // A repeat stops here, or each level of nesting would double the text.
      ofNamed: (name, field) =>
        setting.isRepeat ? UNKNOWN : this.#fieldType(name, field, { ...setting, isRepeat: true }),
    });
    const literals = [members, signatures].flatMap((each) =>
      each.length > 0 ? [ts.factory.createTypeLiteralNode(each)] : [],
    );
    if (signatures.length > 0 || Object.keys(properties).length > 0) return nodes.intersection(literals);

    const isAlone = !hasParts(schema);
    const isClosed = (schema.additionalProperties ?? schema.unevaluatedProperties) === false;
    if (members.length === 0) return isAlone && isClosed && !setting.fields?.size ? nodes.noFields : undefined;
    // To require a field is not to list them all.
    const isOpen = (isAlone && schema.type !== undefined) || !setting.fields?.size;
    return nodes.intersection(isOpen ? [...literals, nodes.anyFields] : literals);
  }

  #requires(schema: Schema, name: string): boolean {
    const { required = [], anyOf, oneOf } = flatten(schema, this.schemas);
    return required.includes(name) || ((oneOf ?? anyOf)?.every((branch) => this.#requires(branch, name)) ?? false);
  }

  /** A required field that the schema itself does not declare. */
  #undeclaredType(name: string, schema: SchemaObject, { fields }: Setting): TypeNode {
    const type = this.of(extraFieldSchema(schema, name), { isRepeat: true });
    const elsewhere = fields?.get(name);
    return type !== UNKNOWN || (elsewhere !== undefined && !this.#kinds.typed(elsewhere)) ? type : nodes.anyDefined;
  }
}

function hasParts(schema: SchemaObject): boolean {
  return ["$ref", "allOf", "anyOf", "oneOf", "if", "dependentSchemas"].some((keyword) => schema[keyword] !== undefined);
}

function speaksOfItems({ items, prefixItems }: SchemaObject): boolean {
  return items !== undefined || prefixItems !== undefined;
}

/** A field reads best as required where it is declared. */
function withRequired(part: Schema, required: string[] = []): Schema {
  if (typeof part === "boolean") return part;
  const declared = required.filter((name) => getOwn(part.properties ?? {}, name) !== undefined);
  return declared.length === 0 ? part : { ...part, required: [...new Set([...declared, ...(part.required ?? [])])] };
}
