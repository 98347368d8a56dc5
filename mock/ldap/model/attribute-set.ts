import { preview } from "../../../runtime/json.js";
import { LdapError } from "../codec/ldap-error.js";
import type { Modification } from "../codec/requests.js";
import type { Attribute, Value } from "../codec/value.js";
import type { AttributeType, AttributeTypes } from "./attribute-types.js";

/** An entry's attributes while a write changes them, with LDAP's rules for values. */
export class AttributeSet {
  readonly #attributes = new Map<string, Attribute>();

  /** The attributes are taken as they are, unchecked. */
  constructor(
    private readonly types: AttributeTypes,
    attributes: readonly Attribute[] = [],
  ) {
    for (const { name, values } of attributes) this.#set(types.get(name), values);
  }

  get all(): Attribute[] {
    return [...this.#attributes.values()];
  }

  values(name: string): readonly Value[] {
    return this.#attributes.get(this.types.get(name).key)?.values ?? [];
  }

  has(name: string, value: Value): boolean {
    const type = this.types.get(name);
    const wanted = normalForm(type, value);
    return this.values(name).some((held) => type.rule.normalize(held) === wanted);
  }

  apply({ operation, name, values }: Modification): void {
    if (!/^([A-Za-z][A-Za-z0-9-]*|\d+(\.\d+)+)(;[A-Za-z0-9-]+)*$/.test(name)) {
      throw new LdapError("undefinedAttributeType", `${preview(name)} is not an attribute name`);
    }
    const type = this.types.get(name);
    if (type.isOperational) throw new LdapError("constraintViolation", `${type.name} is set by the directory`);
    if (operation === "add" && values.length === 0)
      throw new LdapError("protocolError", `${type.name} has no value to add`);
    const held = operation === "replace" ? [] : this.values(name);
    if (operation === "add" || operation === "replace") return this.#set(type, withAdded(type, held, values));

    if (held.length === 0) throw new LdapError("noSuchAttribute", `the entry has no ${type.name}`);
    this.#set(type, operation === "delete" ? without(type, held, values) : incremented(type, held, values));
  }

  #set(type: AttributeType, values: readonly Value[]): void {
    if (values.length === 0) this.#attributes.delete(type.key);
    else this.#attributes.set(type.key, { name: this.#attributes.get(type.key)?.name ?? type.name, values });
  }
}

export function normalForm({ name, rule }: AttributeType, value: Value): string {
  const normal = rule.normalize(value);
  if (normal !== undefined) return normal;
  throw new LdapError(
    "invalidAttributeSyntax",
    `${name} cannot hold ${typeof value === "string" ? preview(value) : "bytes that are not UTF-8"}`,
  );
}

function withAdded(type: AttributeType, held: readonly Value[], added: readonly Value[]): Value[] {
  const normals = new Set(held.map((value) => type.rule.normalize(value)));
  for (const value of added) {
    const normal = normalForm(type, value);
    if (normals.has(normal)) throw new LdapError("attributeOrValueExists", `${type.name} would hold one value twice`);
    normals.add(normal);
  }
  return [...held, ...added];
}

function without(type: AttributeType, held: readonly Value[], removed: readonly Value[]): Value[] {
  if (removed.length === 0) return [];
  const remaining = new Map(held.map((value) => [type.rule.normalize(value), value]));
  for (const normal of new Set(removed.map((value) => normalForm(type, value)))) {
    if (!remaining.delete(normal)) throw new LdapError("noSuchAttribute", `${type.name} has no such value`);
  }
  return [...remaining.values()];
}

function incremented(type: AttributeType, held: readonly Value[], [amount, ...more]: readonly Value[]): Value[] {
  if (amount === undefined || more.length > 0) throw new LdapError("protocolError", "an increment takes one value");
  if (!type.rule.isNumeric) throw new LdapError("constraintViolation", `${type.name} is not an integer`);
  return held.map((value) => String(BigInt(normalForm(type, value)) + BigInt(normalForm(type, amount))));
}
