import { asFreeForm, type Attributes } from "../../directory/entry.js";
import type { Attribute } from "../codec/value.js";

/** How JSON holds an LDAP value. */
type StoredValue = string | { base64: string };

export function storeFreeForm(attributes: readonly Attribute[]): Attributes {
  const stored = attributes.map(({ name, values }): [string, StoredValue[]] => [
    name,
    values.map((value) => (typeof value === "string" ? value : { base64: value.toString("base64") })),
  ]);
  return asFreeForm(Object.fromEntries(stored));
}

export function readFreeForm(attributes: Attributes): Attribute[] {
  return Object.entries(attributes).map(([name, values]) => ({
    name,
    values: (values as StoredValue[]).map((value) =>
      typeof value === "string" ? value : Buffer.from(value.base64, "base64"),
    ),
  }));
}
