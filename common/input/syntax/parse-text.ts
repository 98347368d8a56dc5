import { messageOf } from "../../../runtime/base/json.js";
import { type FileLimits, formatCount, formatSize, maxYamlValues, tooDeep, tooExpanded } from "../input-limits.js";
import { checkExtent } from "./check-extent.js";
import { parseAnyYaml } from "./parse-any-yaml.js";
import { parseJson } from "./parse-json.js";
import { parsePlainYaml } from "./parse-plain-yaml.js";
import { type Parsed, ParseError } from "./syntax-tree.js";

/** Up to here, the full parser needs at most a few seconds and some hundred megabytes. */
const fullParser = { length: 4 * 1024 * 1024, values: 300_000 };

/** Parses JSON or YAML with the quickest parser that takes it. */
export function parseText(text: string, limits: FileLimits): Parsed {
  let jsonError: unknown;
  if (/^\s*([[{]|\/[/*])/.test(text)) {
    if (hasMoreThan(limits.values, jsonMarks, text)) throw tooMany(limits.values, `${limits.kind}.`);
    try {
      return checkExtent(parseJson(text), text, limits);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      jsonError = error;
    }
  }
  const maxValues = Math.min(limits.values, maxYamlValues);
  if (hasMoreThan(maxValues, yamlMarks, text)) {
    if (jsonError) throw jsonParseError(jsonError);
    throw tooMany(maxValues, maxValues < limits.values ? "YAML. JSON can hold more." : `${limits.kind}.`);
  }
  const isSmall = (): boolean => text.length <= fullParser.length && !hasMoreThan(fullParser.values, yamlMarks, text);
  // A large file that starts as JSON is meant as JSON, and is not worth a second parse.
  if (jsonError && /^\s*\{\s*"/.test(text) && !isSmall()) throw jsonParseError(jsonError);

  let parsed: Parsed | undefined;
  try {
    return checkExtent((parsed = parsePlainYaml(text)), text, limits);
  } catch (error) {
    // Data that has no bottom comes of an alias inside its own anchor, which the full parser can name.
    const isEndless = parsed !== undefined && messageOf(error) === tooDeep;
    const isRefused = parsed === undefined && ![tooDeep, tooExpanded].includes(messageOf(error));
    if (!(error instanceof ParseError) || !(isEndless || isRefused)) throw error;
    if (!isSmall()) throw /unknown \w+ tag/.test(error.message) ? tooLargeForTags(error) : error;
    // YAML would blame the comment, which is not what is wrong.
    if (jsonError && /^[ \t]*\/[/*]/m.test(text)) throw jsonParseError(jsonError);
    return checkExtent(parseAnyYaml(text), text, limits);
  }
}

const jsonMarks = [",", "[", "{"];
const yamlMarks = [...jsonMarks, "\n", "- ", "? "];

/** Each value follows one of these marks, so their number tells how much memory a parse would take. */
function hasMoreThan(limit: number, marks: string[], text: string): boolean {
  if (text.length <= limit) return false;
  let count = 0;
  for (const mark of marks) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) if (++count > limit) return true;
  }
  return false;
}

function tooLargeForTags({ message, offset }: ParseError): ParseError {
  const limit = `${formatSize(fullParser.length)} and ${formatCount(fullParser.values)} values`;
  return new ParseError(`${message}. A file with tags of its own has a limit of ${limit}.`, offset);
}

function tooMany(limit: number, subject: string): ParseError {
  return new ParseError(`the file holds more than ${formatCount(limit)} values, the limit for ${subject}`);
}

function jsonParseError(error: unknown): ParseError {
  const [, cause = "", offset] = /^(.*?)(?: in JSON| at position (\d+).*)*$/s.exec(messageOf(error)) ?? [];
  return new ParseError(
    `invalid JSON: ${cause.replace(/\s+/g, " ")}`,
    offset === undefined ? undefined : Number(offset),
  );
}
