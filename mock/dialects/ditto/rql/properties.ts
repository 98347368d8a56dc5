import { getOwn, isObject } from "../../../../runtime/base/json.js";
import type { FilterBudget } from "../../../state/matching/filter-budget.js";
import type { Pointer } from "../pointer.js";
import type { Use } from "./query.js";

const scalars = ["thingId", "policyId", "definition", "_namespace", "_revision", "_created", "_modified"];
const ofChanges = [
  "topic:action",
  "topic:channel",
  "topic:criterion",
  "topic:group",
  "topic:namespace",
  "topic:entityName",
  "resource:path",
  "resource:type",
];

/** D24, D25. Only a test for presence may name a container, such as a whole feature. */
export function isKnownProperty([root = "", ...rest]: Pointer, use: Use, mayBeContainer: boolean): boolean {
  if (rest.includes("")) return false;
  if (scalars.includes(root) || (use === "change" && ofChanges.includes(root))) return rest.length === 0;
  if (root === "attributes" || root === "_metadata" || root === "acl") return rest.length > 0 || mayBeContainer;
  if (root !== "features") return false;
  const [, part, ...below] = rest;
  if (part === "definition") return below.length === 0;
  if (part === "properties" || part === "desiredProperties") return below.length > 0 || mayBeContainer;
  return part === undefined && mayBeContainer;
}

/** What a Thing has at a property. A path reaches into the objects of an array, so there may be several (D27). */
export function valuesOf(thing: unknown, property: Pointer, budget?: FilterBudget): unknown[] {
  let values = [thing];
  for (const [depth, key] of property.entries()) {
    const spansFeatures = key === "*" && depth === 1 && property[0] === "features";
    const next: unknown[] = [];
    const collect = (holder: unknown): false => {
      if (!isObject(holder)) return false;
      for (const value of spansFeatures ? Object.values(holder) : [getOwn(holder, key)])
        if (value !== undefined) next.push(value);
      return false;
    };
    someItem(values, collect, budget);
    values = next;
  }
  return values;
}

/** As `values.flat(Infinity).some(holds)`, without the copy. */
export function someItem(
  values: readonly unknown[],
  holds: (item: unknown) => boolean,
  budget?: FilterBudget,
): boolean {
  return values.some((value) => {
    budget?.spendOn(undefined);
    return Array.isArray(value) ? someItem(value, holds, budget) : holds(value);
  });
}
