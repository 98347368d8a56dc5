import type { Position } from "../../common/input/input-error.js";
import { acceptedBreaksLimits } from "../../common/input/input-limits.js";
import { readText } from "../../common/input/read-text.js";

/** A key on each line. Blank lines and those that start with `#` say nothing. */
export function readAcceptedBreaks(file: string): Map<string, Position> {
  const lines = readText(file, acceptedBreaksLimits).split("\n");
  const entries = lines.map((text, index) => [text.trim(), { file, line: index + 1 }] as const);
  return new Map(entries.filter(([key]) => key !== "" && !key.startsWith("#")));
}
