import { resized } from "../../../common/sample/near-values.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { diffLimits } from "../diff-limits.js";
import { byAge, type Check, compareSizes, keywordChange, refusedBy } from "./finding.js";
import { findText, type TextWanted } from "./find-text.js";
import type { Shape } from "./shape.js";

/** A format, and the others that allow all its values. */
const widerFormats = new Map([
  ["uri", ["uri-reference", "iri", "iri-reference", "url"]],
  ["url", ["uri", "uri-reference", "iri", "iri-reference"]],
  ["uri-reference", ["iri-reference"]],
  ["iri", ["iri-reference"]],
  ["email", ["idn-email"]],
  ["hostname", ["idn-hostname"]],
]);
/** Formats whose values all have one length. */
const fixedLengths = new Map([
  ["uuid", 36],
  ["date", 10],
]);
const oddCharacters = ["!", " ", "A", "a", "0", "_", "-", ".", "/", "é", "\n"];

export function compareTexts(check: Check): void {
  const { from, to } = check;
  const allowed = {
    matching: from.all<string>("pattern"),
    least: from.limit("minLength"),
    most: from.limit("maxLength"),
  };
  compareLengths(check, allowed);

  for (const pattern of to.all<string>("pattern").filter((each) => !allowed.matching.includes(each))) {
    const found = findText({ ...allowed, notMatching: pattern });
    if (found?.length === 0) continue;
    const values = byAge(check, (shape) => quoted(shape, "pattern"));
    check.report({
      kind: "break",
      ...keywordChange("pattern", values),
      *candidates() {
        // An empty string is a poor example, where there is another.
        if (found?.[0] === "") yield* findText({ ...allowed, least: 1, notMatching: pattern }) ?? [];
        yield* found ?? [];
        yield* textsOf(from);
      },
      shows: refusedBy(check, { pattern }),
    });
  }

  const given = from.all<string>("format");
  for (const format of to.all<string>("format")) {
    if (given.some((each) => each === format || widerFormats.get(each)?.includes(format))) continue;
    const values = byAge(check, (shape) => shape.all("format").join(" and ") || undefined);
    const shows = refusedBy(check, { format });
    // A format that no validator knows only describes the text, unless it replaces another.
    const kind = given.length > 0 || shows("\\ not {this[") ? "break" : "hunch";
    check.report({ kind, ...keywordChange("format", values), candidates: () => textsOf(from), shows });
  }
  compareContent(check);
}

/** A format or a pattern may already keep a text within a new limit. */
function compareLengths(check: Check, allowed: TextWanted): void {
  const { from, to } = check;
  const [fixed] = from.all<string>("format").flatMap((format) => fixedLengths.get(format) ?? []);
  const [least, most] = [to.limit("minLength"), to.limit("maxLength")];
  const beyond = {
    minLength: () =>
      fixed !== undefined && fixed >= least ? [] : findText({ ...allowed, most: Math.min(allowed.most, least - 1) }),
    maxLength: () =>
      fixed !== undefined && fixed <= most ? [] : findText({ ...allowed, least: Math.max(allowed.least, most + 1) }),
  };
  const isBounded = fixed !== undefined || allowed.matching.length > 0;
  compareSizes(
    check,
    "Length",
    diffLimits.characters,
    function* (size) {
      yield* textsOfLength(from, size);
      if (isBounded) yield* beyond[size < least ? "minLength" : "maxLength"]() ?? [];
    },
    (end) => isBounded && beyond[`${end}Length`]()?.length === 0,
  );
}

/** Validators do not look inside a string, so these have no witness. */
function compareContent(check: Check): void {
  const { from, to } = check;
  for (const keyword of ["contentMediaType", "contentEncoding"]) {
    const values = byAge(check, (shape) => quoted(shape, keyword));
    if (values.old !== undefined && values.new !== undefined && values.old !== values.new)
      check.report({ kind: "risk", ...keywordChange(keyword, values) });
  }
  const content = (shape: Shape): Shape => shape.shapes.of(shape.all<Schema>("contentSchema"));
  check.descend(content(from), content(to), { path: "(content)", embed: (value) => JSON.stringify(value) });
}

function quoted(shape: Shape, keyword: string): string | undefined {
  return (
    shape
      .all(keyword)
      .map((each) => JSON.stringify(each))
      .join(" and ") || undefined
  );
}

function* textsOfLength(shape: Shape, length: number): Generator<string> {
  const range: [number, number] = [shape.limit("minLength"), shape.limit("maxLength")];
  for (const text of shape.samples())
    if (typeof text === "string") yield resized(text, length, "", (each) => shape.accepts(each), range);
}

/** Samples, and small changes to them. */
export function* textsOf(shape: Shape): Generator<string> {
  const samples = [...new Set(shape.samples())].filter((text) => typeof text === "string");
  yield* samples;
  for (const text of samples.slice(0, 3))
    for (const odd of oddCharacters) yield* [text + odd, odd + text.slice(1), text.slice(0, -1) + odd, odd];
  for (const length of [shape.limit("minLength"), Math.min(shape.limit("maxLength"), 300)])
    if (length <= diffLimits.characters) yield* textsOfLength(shape, length);
}
