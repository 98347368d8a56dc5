import { type FileLimits, formatCount, maxExpansionOf, maxNesting, tooDeep, tooExpanded } from "../input-limits.js";
import { type Parsed, ParseError, SyntaxTree } from "./syntax-tree.js";

/** What a value counts for, beside its text. No text without aliases can then exceed its budget. */
const valueWeight = 8;

/** Refuses data that is too deep, or too large with its aliases written out, before anything copies or prints it. */
export function checkExtent(parsed: Parsed, text: string, limits: FileLimits): Parsed {
  let budget = maxExpansionOf(text);
  let values = 0;
  const path: (string | number)[] = [];
  const fail = (cause: string): never => {
    // Each step down scans the text below it again.
    const { key, value } = new SyntaxTree(parsed.root()).find(path.slice(0, 12));
    throw new ParseError(cause, (key ?? value)?.offset);
  };

  const visit = (value: unknown, key: string | number): void => {
    budget -= valueWeight + (typeof key === "string" ? key.length : 0) + (typeof value === "string" ? value.length : 0);
    if (budget < 0) throw new ParseError(tooExpanded);
    if (++values > limits.values)
      throw new ParseError(
        `the file holds more than ${formatCount(limits.values)} values, the limit for ${limits.kind}.`,
      );
    if (typeof value !== "object" || value === null) return;
    if (path.push(key) >= maxNesting) fail(tooDeep);
    visitMembers(value);
    path.pop();
  };
  const visitMembers = (holder: object): void => {
    if (Array.isArray(holder)) holder.forEach(visit);
    else for (const key of Object.keys(holder)) visit((holder as Record<string, unknown>)[key], key);
  };
  if (typeof parsed.data === "object" && parsed.data !== null) visitMembers(parsed.data);
  return parsed;
}
