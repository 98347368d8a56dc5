import { parseJsonOrKeep } from "../../runtime/wire/coerce.js";

/** The values in an example of JSON lines, which is one value, a list of them, or the text of the body. */
export function valuesIn(example: unknown): unknown[] {
  if (typeof example !== "string") return [example].flat();
  return example.replaceAll("\x1e", "").split("\n").filter(Boolean).map(parseJsonOrKeep);
}
