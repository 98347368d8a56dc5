import { isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import { wildcardMatcher } from "../../state/matching/wildcard.js";
import { refuse } from "./refuse.js";

const maxEntries = 256;

/** Keeps the selected attributes of an object. */
export type Selection = (data: JsonObject) => JsonObject;

/** S35, S36. `leaves` are the paths of all that an entry may name. */
export function parseSelect(terms: string[], leaves: string[][]): Selection {
  // No name holds a comma, so one that a client has encoded can only be a separator.
  const entries = terms.flatMap((term) => term.split(","));
  if (entries.join() === "") return (data) => data;
  if (entries.length > maxEntries)
    refuse("PARSE_ERROR", `select has ${entries.length} entries, and may have ${maxEntries}`);

  const selected = new Set(entries[0]?.startsWith("-") ? leaves : []);
  for (const [index, entry] of entries.entries()) {
    const excludes = entry.startsWith("-");
    if (!excludes && entries[index - 1]?.startsWith("-"))
      refuse("PARSE_ERROR", `select must list exclusions last, but ${preview(entry)} follows one`);
    const steps = entry
      .slice(excludes ? 1 : 0)
      .split(".")
      .map((step) => wildcardMatcher(step));
    const matched = leaves.filter(
      (path) => steps.length <= path.length && steps.every((matches, depth) => matches(path[depth] ?? "")),
    );
    if (matched.length === 0) refuse("PARSE_ERROR", `the select entry ${preview(entry)} matches no attribute`);
    for (const path of matched) selected[excludes ? "delete" : "add"](path);
  }
  const kept = new Set([...selected].map((path) => path.join(".")));
  return (data) => project(data, kept, "");
}

function project(data: JsonObject, kept: ReadonlySet<string>, prefix: string): JsonObject {
  const projected: JsonObject = {};
  for (const [name, value] of Object.entries(data)) {
    if (kept.has(prefix + name)) projected[name] = value;
    else if (isObject(value)) {
      const nested = project(value, kept, `${prefix}${name}.`);
      if (Object.keys(nested).length > 0) projected[name] = nested;
    }
  }
  return projected;
}
