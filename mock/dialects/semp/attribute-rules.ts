import { isDeepStrictEqual } from "node:util";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import { filterKeys, getOwn, isObject, type JsonObject } from "../../../runtime/base/json.js";
import type { Attributes } from "../../state/directory/entry.js";
import { type Attribute, type AttributeMap, withDefaults } from "./attribute.js";
import { refuse } from "./refuse.js";

export interface Write {
  /** `replace` is a PUT of an object that exists. */
  kind: "create" | "replace" | "update";
  mayChange(attribute: Attribute): boolean;
  /** It refuses a caller who may not. */
  requireMayChange(attribute: Attribute): void;
  hasOpaquePassword: boolean;
}

/** What holds for objects and actions alike: no unknown attribute, and no forbidden combination (S30, S31). */
export function checkCombination(attributes: AttributeMap, body: Attributes, current: Attributes, prefix = ""): void {
  for (const [name, value] of Object.entries(body)) {
    const attribute =
      attributes.get(name) ??
      refuse(
        "INVALID_PARAMETER",
        `${prefix}${name} is not an attribute here.${didYouMean(name, [...attributes.keys()])}`,
      );
    const rival = attribute.conflicts.find((other) => Object.hasOwn(body, other));
    if (rival !== undefined) refuse("INVALID_PARAMETER", `${prefix}${name} conflicts with ${prefix}${rival}`);
    if (attribute.members && isObject(value))
      checkCombination(attribute.members, value, objectAt(current, name), `${prefix}${name}.`);
  }
  for (const [name, value] of Object.entries(body)) {
    const { requires = [], isWriteOnly } = attributes.get(name) ?? {};
    const lacking = requires.find((other) => !Object.hasOwn(body, other));
    const isWaived = !isWriteOnly && isDeepStrictEqual(value, getOwn(current, name));
    if (lacking !== undefined && !isWaived)
      refuse("MISSING_PARAMETER", `${prefix}${name} requires ${prefix}${lacking} in the same request`);
  }
}

export function requireMandatory(attributes: AttributeMap, given: Attributes): void {
  const lacking = [...attributes.values()].find(({ name, isRequired }) => isRequired && !Object.hasOwn(given, name));
  if (lacking) refuse("MISSING_PARAMETER", `${lacking.name} is required`);
}

/** The object after a write (S18 to S23, S32). `current` has its defaults, and what is not declared in it stays. */
export function applyWrite(attributes: AttributeMap, body: Attributes, current: Attributes, write: Write): JsonObject {
  const isSettable = (name: string): boolean =>
    !attributes.get(name)?.isReadOnly && !attributes.get(name)?.isIdentifying;
  const given = filterKeys(body, isSettable);
  const rivals = Object.keys(given).flatMap((name) => attributes.get(name)?.conflicts ?? []);
  const kept = filterKeys(current, (name) => {
    const attribute = attributes.get(name);
    if (rivals.includes(name)) return false;
    return write.kind !== "replace" || !attribute || survivesReplacement(attribute, attributes, body, current, write);
  });
  const next = withDefaults(attributes, { ...kept, ...given });

  for (const attribute of attributes.values()) {
    const { name, members } = attribute;
    if (members) {
      const nested = applyWrite(members, objectAt(given, name), objectAt(current, name), write);
      if (Object.keys(nested).length > 0) next[name] = nested;
      else Reflect.deleteProperty(next, name);
      continue;
    }
    // Whether a write-only value is the stored one must not show in the answer.
    if (attribute.isWriteOnly && Object.hasOwn(given, name)) write.requireMayChange(attribute);
    if (isDeepStrictEqual(next[name], getOwn(current, name))) continue;
    if (write.kind !== "create" && attribute.isConst)
      refuse("INVALID_PARAMETER", `${name} can only be set at creation`);
    write.requireMayChange(attribute);
    const flag = attribute.requiresDisable.find((each) => current[each] === true && next[each] === true);
    if (flag !== undefined && write.kind !== "create")
      refuse("NOT_ALLOWED", `${name} cannot change while ${flag} is true`);
  }
  return next;
}

/** S19, S20 */
function survivesReplacement(
  attribute: Attribute,
  attributes: AttributeMap,
  body: Attributes,
  current: Attributes,
  write: Write,
): boolean {
  const { isIdentifying, isReadOnly, isConst, isRequired } = attribute;
  if (isIdentifying || isReadOnly || isConst || isRequired || !write.mayChange(attribute)) return true;
  if (!attribute.isWriteOnly || (attribute.isOpaque && write.hasOpaquePassword)) return false;
  return !attribute.requires.some((name) => {
    const partner = attributes.get(name);
    const isReadablePartner = partner && !partner.isWriteOnly && partner.requires.includes(attribute.name);
    return isReadablePartner && !Object.hasOwn(body, name) && !isDeepStrictEqual(current[name], partner.default);
  });
}

function objectAt(holder: Attributes, name: string): Attributes {
  const value = getOwn(holder, name);
  return isObject(value) ? value : {};
}
