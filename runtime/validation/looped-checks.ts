// For schemas with more fields, items or branches than Ajv can compile. The errors are those that it would give.
import type { ErrorObject } from "ajv";
import { isObject } from "../base/json.js";
import { type Check, failure, placeOf } from "./check.js";

export function fieldsCheck(fields: Record<string, Check>): Check {
  const entries = Object.entries(fields);
  return (value, place) => {
    if (!isObject(value)) return undefined;
    for (const [name, check] of entries) {
      if (!Object.hasOwn(value, name) || value[name] === undefined) continue;
      const errors = check(value[name], placeOf(name, place));
      if (errors) return errors;
    }
    return undefined;
  };
}

export function prefixItemsCheck(items: Check[]): Check {
  return (value, place) => {
    if (!Array.isArray(value)) return undefined;
    for (const [index, check] of items.slice(0, value.length).entries()) {
      const errors = check(value[index], placeOf(String(index), place));
      if (errors) return errors;
    }
    return undefined;
  };
}

export function unionCheck(keyword: "anyOf" | "oneOf", branches: Check[]): Check {
  const message = keyword === "anyOf" ? "must match a schema in anyOf" : "must match exactly one schema in oneOf";
  return (value, place) => {
    const complaints: ErrorObject[] = [];
    let matches = 0;
    for (const check of branches) {
      const errors = check(value, place);
      if (errors) for (const error of errors) complaints.push(error);
      else if (keyword === "anyOf") return undefined;
      else if (++matches > 1) return failure(place, keyword, message);
    }
    return matches === 1 ? undefined : [...complaints, ...failure(place, keyword, message)];
  };
}
