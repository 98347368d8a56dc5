import type { Condition, Operation, Parameter } from "../../runtime/contract/contract.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";

/** Splits a key of `paths`. Its query, or the parameters that its fragment names, tell operations of one path apart. */
export function readPathKey(key: string, parameters: Parameter[]): Pick<Operation, "path" | "pathKey" | "conditions"> {
  const [, path = key, query = "", fragment = ""] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(key) ?? [];
  // `/search{?q}` is a URI template, and not a query.
  if (path === key || /\{[^}]*$/.test(path)) return { path: key };
  const inQuery = pairsIn(query).flatMap(([name, value]): Condition | [] => {
    const [, parameter] = /^\{([^{}]+)\}$/.exec(value ?? "") ?? [];
    if (parameter === undefined) return { in: "query", name, value };
    return parameters.some((each) => each.in === "path" && each.name === parameter)
      ? { in: "query", name, parameter }
      : [];
  });
  const inFragment = pairsIn(fragment).flatMap(([name, value]): Condition[] => {
    const named = parameters.find((each) => each.name.toLowerCase() === name.toLowerCase());
    return named?.in === "query" || named?.in === "header" ? [{ in: named.in, name: named.name, value }] : [];
  });
  const conditions = [...inQuery, ...inFragment];
  return { path, pathKey: key, conditions: conditions.length > 0 ? conditions : undefined };
}

function pairsIn(text: string): [name: string, value: string | undefined][] {
  return text
    .split("&")
    .filter((pair) => pair !== "")
    .map((pair) => {
      const [name = "", value] = pair.split(/=(.*)/s).map(decodeOnce);
      return [name, value || undefined];
    });
}
