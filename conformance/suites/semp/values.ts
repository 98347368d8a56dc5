import type { SchemaObject } from "../../../runtime/contract/schema.js";
import type { Attribute } from "./attributes.js";

type Limits = Partial<Record<"minimum" | "maximum" | "minLength" | "maxLength", number>> & { pattern?: string };

export function fits(schema: SchemaObject, value: unknown): boolean {
  const { minimum = 0, maximum = Infinity, minLength = 0, maxLength = Infinity, pattern = "" } = schema as Limits;
  if (schema.enum) return schema.enum.includes(value);
  if (typeof value === "number") return value >= minimum && value <= maximum;
  if (typeof value !== "string") return true;
  return value.length >= minLength && value.length <= maxLength && new RegExp(pattern).test(value);
}

/** Valid values other than the default, and close to it: a broker has limits that its contract does not state. */
export function otherValues({ schema, default: usual }: Attribute, text = "livespec"): unknown[] {
  const { minimum = 0 } = schema as Limits;
  const near = typeof usual === "number" ? [usual - 1, usual - 2, usual + 1, usual + 2] : [minimum + 1, minimum + 2];
  const texts = [text, text.replaceAll("-", "x"), `@${text}`, `${text}:55555`, "192.0.2.0/24"];
  const byType: Record<string, unknown[]> = { boolean: [true, false], integer: near, number: near, string: texts };
  return (schema.enum ?? byType[String(schema.type)] ?? []).filter((value) => value !== usual && fits(schema, value));
}

export function otherValue(attribute: Attribute): unknown {
  return otherValues(attribute)[0];
}

/** Attributes that can be changed alone. Numbers come first, since they are the least likely to start anything. */
export function freeAttributes(attributes: Attribute[]): Attribute[] {
  const rank = ({ schema }: Attribute): number => (schema.type === "integer" ? 0 : schema.enum ? 1 : 2);
  return (
    attributes
      .filter((each) => each.access === "read-write" && !each.isOptional && !each.isRequired)
      .filter((each) => each.requires.length + each.conflicts.length + each.requiresDisable.length === 0)
      .filter((each) => each.default !== undefined && otherValue(each) !== undefined)
      // Free text may have to name another object, and a port is shared by the whole broker.
      .filter(({ schema, name }) => (schema.type !== "string" || schema.enum) && !name.endsWith("Port"))
      .sort((left, right) => rank(left) - rank(right))
  );
}

/** Values that break the schema, by the keyword that they break. */
export function wrongValues({ schema }: Attribute): Record<string, unknown> {
  const { minimum, maximum, minLength = 0, maxLength, pattern } = schema as Limits;
  const unmatched = ["*", "a b", "?"].find((text) => pattern !== undefined && !new RegExp(pattern).test(text));
  return {
    [`type ${String(schema.type)}`]: schema.type === "string" ? { not: "this" } : "not-this",
    ...(schema.type === "integer" && { fraction: (minimum ?? 0) + 1.5 }),
    ...(schema.enum && { enum: "not-this" }),
    ...(minimum !== undefined && { minimum: minimum - 1 }),
    ...(maximum !== undefined && maximum < Number.MAX_SAFE_INTEGER && { maximum: maximum + 1 }),
    ...(minLength > 0 && { minLength: "a".repeat(minLength - 1) }),
    ...(maxLength !== undefined && maxLength < 1000 && { maxLength: "a".repeat(maxLength + 1) }),
    ...(unmatched !== undefined && { pattern: unmatched }),
  };
}
