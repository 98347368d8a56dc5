import { preview } from "../../../../runtime/base/json.js";
import { LdapError } from "../codec/ldap-error.js";
import type { Modification } from "../codec/requests.js";
import type { Attribute, Value } from "../codec/value.js";
import type { AttributeType, AttributeTypes } from "./attribute-types.js";

/** Values in their order, by normal form. One that has none, or shares one, is under a symbol. */
type Index = Map<string | symbol, Value>;

/** An entry's attributes while a write changes them, with LDAP's rules for values. */
export class AttributeSet {
  /** An attribute is indexed at its first change, or many changes would each go through all its values. */
  readonly #attributes = new Map<string, { name: string; values: readonly Value[] | Index }>();

  /** The attributes are taken as they are, unchecked. */
  constructor(
    private readonly types: AttributeTypes,
    attributes: readonly Attribute[] = [],
  ) {
    for (const { name, values } of attributes) this.#set(types.get(name), values);
  }

  get all(): Attribute[] {
    return [...this.#attributes.values()].map(({ name, values }) => ({ name, values: listOf(values) }));
  }

  values(name: string): readonly Value[] {
    return listOf(this.#attributes.get(this.types.get(name).key)?.values ?? []);
  }

  has(name: string, value: Value): boolean {
    const type = this.types.get(name);
    const wanted = normalForm(type, value);
    return this.values(name).some((held) => type.rule.normalize(held) === wanted);
  }

  /** When permissive, it is no error to add a value that is there, or to delete what is not. */
  apply({ operation, name, values }: Modification, isPermissive = false): void {
    if (!/^([A-Za-z][A-Za-z0-9-]*|\d+(\.\d+)+)(;[A-Za-z0-9-]+)*$/.test(name)) {
      throw new LdapError("undefinedAttributeType", `${preview(name)} is not an attribute name`);
    }
    const type = this.types.get(name);
    if (type.isOperational) throw new LdapError("constraintViolation", `${type.name} is set by the directory`);
    if (operation === "add" && values.length === 0)
      throw new LdapError("protocolError", `${type.name} has no value to add`);
    const held = indexOf(type, operation === "replace" ? [] : (this.#attributes.get(type.key)?.values ?? []));
    if (operation === "add" || operation === "replace") return this.#set(type, addTo(held, type, values, isPermissive));
    if (held.size === 0 && isPermissive && operation === "delete") return;

    if (held.size === 0) throw new LdapError("noSuchAttribute", `the entry has no ${type.name}`);
    this.#set(
      type,
      operation === "delete" ? removeFrom(held, type, values, isPermissive) : incremented(type, listOf(held), values),
    );
  }

  #set(type: AttributeType, values: readonly Value[] | Index): void {
    if ((values instanceof Map ? values.size : values.length) === 0) this.#attributes.delete(type.key);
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

function listOf(values: readonly Value[] | Index): readonly Value[] {
  return values instanceof Map ? [...values.values()] : values;
}

function indexOf({ rule }: AttributeType, values: readonly Value[] | Index): Index {
  if (values instanceof Map) return values;
  const index: Index = new Map();
  for (const value of values) {
    const normal = rule.normalize(value);
    index.set(normal === undefined || index.has(normal) ? Symbol() : normal, value);
  }
  return index;
}

function addTo(held: Index, type: AttributeType, added: readonly Value[], isPermissive: boolean): Index {
  for (const value of added) {
    const normal = normalForm(type, value);
    if (!held.has(normal)) held.set(normal, type.rule.tidy?.(value) ?? value);
    else if (!isPermissive) throw new LdapError("attributeOrValueExists", `${type.name} would hold one value twice`);
  }
  return held;
}

function removeFrom(held: Index, type: AttributeType, removed: readonly Value[], isPermissive: boolean): Index {
  if (removed.length === 0) held.clear();
  for (const normal of new Set(removed.map((value) => normalForm(type, value)))) {
    if (!held.delete(normal) && !isPermissive) throw new LdapError("noSuchAttribute", `${type.name} has no such value`);
  }
  return held;
}

function incremented(type: AttributeType, held: readonly Value[], [amount, ...more]: readonly Value[]): Value[] {
  if (amount === undefined || more.length > 0) throw new LdapError("protocolError", "an increment takes one value");
  if (!type.rule.isNumeric) throw new LdapError("constraintViolation", `${type.name} is not an integer`);
  return held.map((value) => String(BigInt(normalForm(type, value)) + BigInt(normalForm(type, amount))));
}
