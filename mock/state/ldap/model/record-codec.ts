import { isDeepStrictEqual } from "node:util";
import { type DirectorySchema, jsonAttribute } from "../../../../common/contract/directory-schema.js";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { isDeeperThan, isObject, type JsonObject, setOwn } from "../../../../runtime/base/json.js";
import { maxBodyDepth, overflowProblem, pathToOverflow } from "../../../../runtime/base/json-limits.js";
import { parseJsonOrKeep } from "../../../../runtime/wire/coerce.js";
import type { Attributes } from "../../directory/entry.js";
import type { Resource } from "../../resources/resource.js";
import { LdapError } from "../codec/ldap-error.js";
import type { Attribute, Value } from "../codec/value.js";
import type { AttributeTypes } from "./attribute-types.js";
import { FieldCodec } from "./field-codec.js";

/**
 * Converts one collection's records to LDAP attributes and back, losing nothing. A field that its attribute cannot
 * carry exactly, or that the schema has no attribute for, is also in `livespecJson`.
 */
export class RecordCodec {
  readonly objectClass: Attribute;
  readonly #byField = new Map<string, FieldCodec>();
  readonly #byKey = new Map<string, FieldCodec>();

  constructor(
    readonly resource: Resource,
    { attributes, classes }: DirectorySchema,
    private readonly types: AttributeTypes,
  ) {
    const { segment, id } = resource.collection;
    this.objectClass = { name: "objectClass", values: ["top", classes.get(segment)?.name ?? "extensibleObject"] };
    for (const field of new Set([id.field, ...resource.fields.keys()])) {
      const attribute = attributes.get(field);
      // The attribute `id` names the entry, so a field of that name which is not the id cannot have it.
      if (!attribute || (field === "id" && id.field !== "id")) continue;
      const codec = new FieldCodec(
        field,
        types.get(attribute.name),
        resource.fields.get(field),
        resource.schemas,
        attribute.singleValued,
      );
      this.#byField.set(field, codec);
      this.#byKey.set(codec.type.key, codec);
    }
  }

  /** `named` are the keys of attributes that a request names. An undeclared field appears only if it is among them. */
  encode(record: Attributes, showsSecrets: boolean, named?: ReadonlySet<string>): Attribute[] {
    const attributes = [this.objectClass];
    const { id } = this.resource.collection;
    // The DN says `id` whatever the record calls it.
    if (id.field !== "id") attributes.push({ name: "id", values: [this.resource.idOf(record)] });
    let inexact: JsonObject | undefined;
    for (const field of Object.keys(record)) {
      if (!showsSecrets && this.resource.secretFields.includes(field)) continue;
      const value = record[field];
      const declared = this.#byField.get(field);
      const plain = declared?.encodePlain(value);
      if (declared && plain) {
        attributes.push({ name: declared.type.name, values: plain });
        continue;
      }
      const codec = declared ?? (named?.has(this.types.get(field).key) ? this.#undeclared(field) : undefined);
      const values = codec?.encode(value) ?? [];
      if (codec && values.length > 0) attributes.push({ name: declared ? codec.type.name : field, values });
      if (!declared?.isExact(value, values)) setOwn((inexact ??= {}), field, value);
    }
    if (inexact) attributes.push({ name: jsonAttribute.name, values: [toJson(inexact)] });
    return attributes;
  }

  /** Where an attribute and `livespecJson` disagree, an LDAP client has changed the attribute, so it wins. */
  decode(attributes: readonly Attribute[], named?: ReadonlySet<string>): JsonObject {
    const byKey = new Map(attributes.map((attribute) => [this.types.get(attribute.name).key, attribute]));
    const exact = parseExactFields(byKey.get(jsonAttribute.name.toLowerCase())?.values);
    const record: JsonObject = {};
    for (const [field, value] of Object.entries(exact)) {
      const codec =
        this.#byField.get(field) ?? (named?.has(this.types.get(field).key) ? this.#undeclared(field) : undefined);
      if (codec && !isDeepStrictEqual(codec.encode(value), byKey.get(codec.type.key)?.values ?? [])) continue;
      setOwn(record, field, value);
      if (codec) byKey.delete(codec.type.key);
    }
    for (const [key, { name, values }] of byKey) {
      const isOwn =
        key === "objectclass" || key === jsonAttribute.name.toLowerCase() || (key === "id" && !this.#byKey.has(key));
      if (isOwn || this.types.get(name).isOperational) continue;
      const codec = this.#byKey.get(key) ?? this.#undeclared(name);
      if (codec) setOwn(record, codec.field, codec.decode(values));
    }
    if (isDeeperThan(record, maxBodyDepth))
      throw new LdapError("constraintViolation", `JSON is nested over ${maxBodyDepth} levels deep`);
    const overflow = pathToOverflow(record);
    if (overflow) throw new LdapError("constraintViolation", `${overflow.join(".")} ${overflowProblem}`);
    return record;
  }

  fieldOf(attributeName: string): string | undefined {
    return this.#byKey.get(this.types.get(attributeName).key)?.field;
  }

  /** Undefined where the field's name, ignoring case, is one that already means something else. */
  #undeclared(field: string): FieldCodec | undefined {
    const type = this.types.get(field);
    const isTaken = this.#byKey.has(type.key) || type.isOperational || /^(id|objectclass|livespecjson)$/.test(type.key);
    return isTaken ? undefined : new FieldCodec(field, type, undefined, {}, false);
  }
}

function parseExactFields([json, ...more]: readonly Value[] = []): JsonObject {
  const fields = json === undefined ? {} : parseJsonOrKeep(json.toString());
  if (isObject(fields) && more.length === 0) return fields;
  throw new LdapError("invalidAttributeSyntax", `${jsonAttribute.name} must be one JSON object`);
}
