import { parseExactNumber } from "../../../../runtime/base/exact-json.js";
import { pointerKeys, preview } from "../../../../runtime/base/json.js";
import { CodedError } from "../../../../runtime/wire/http-error.js";
import type { Pointer } from "../pointer.js";
import { isKnownProperty } from "./properties.js";
import { comparisons, type Literal, now, type Query, type Use } from "./query.js";

export const maxRqlDepth = 100;
export const maxRqlLength = 64 * 1024;
/** Each pattern reads the whole text, and a run between two stars may be tried at each place of it. */
const maxPatterns = 100;
const maxRun = 256;

const words: Record<string, Literal> = { true: true, false: false, null: null, "time:now": now };
const escapes: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** D23 to D25 */
export function parseRql(text: string, use: Use): Query {
  return new Parser(text, use).parse();
}

class Parser {
  #at = 0;
  #patterns = 0;
  /** Patterns with `?` cannot use the fast search for a substring, so they share one allowance. */
  #slowRuns = 0;

  constructor(
    private readonly text: string,
    private readonly use: Use,
  ) {}

  parse(): Query {
    if (this.text.length > maxRqlLength) this.#fail(`it is over ${maxRqlLength} characters long`);
    const query = this.#query(1);
    if (this.#at < this.text.length) this.#fail("expected the end");
    return query;
  }

  #query(depth: number): Query {
    if (depth > maxRqlDepth) this.#fail(`it is nested over ${maxRqlDepth} levels deep`);
    this.#take(/\s*/y);
    const op =
      this.#take(/(and|or|not|exists|empty|in|eq|ne|gt|ge|lt|le|i?like)(?=\()/y) ??
      this.#fail("expected an operator, such as eq(");
    this.#at++;
    const query = this.#operands(op, depth);
    if (!this.#take(/\)/y)) this.#fail('expected ")"');
    return query;
  }

  #operands(op: string, depth: number): Query {
    if (op === "not") return { op, queries: [this.#query(depth + 1)] };
    if (op === "and" || op === "or") return { op, queries: this.#list(() => this.#query(depth + 1)) };
    if (op === "exists" || op === "empty") return { op, property: this.#property(true) };
    const property = this.#property(false);
    if (!this.#take(/,/y)) this.#fail('expected "," and a value');
    const comparison = comparisons.find((each) => each === op);
    if (!comparison) return { op: "in", property, values: this.#list(() => this.#value()) };
    return { op: comparison, property, values: [op.endsWith("like") ? this.#pattern() : this.#value()] };
  }

  #list<T>(read: () => T): T[] {
    const items = [read()];
    while (this.#take(/,/y)) items.push(read());
    return items;
  }

  #property(mayBeContainer: boolean): Pointer {
    const start = this.#at;
    const path = this.#take(/[^,()]+/y) ?? this.#fail("expected a property");
    const property = pointerKeys(path.replace(/^\/?/, "/"));
    if (isKnownProperty(property, this.use, mayBeContainer)) return property;
    return this.#fail(`${preview(path)} is not a property that can be used here`, start);
  }

  #pattern(): string {
    const start = this.#at;
    const pattern = this.#value();
    if (typeof pattern !== "string") return this.#fail("expected a pattern in quotes", start);
    if (++this.#patterns > maxPatterns) this.#fail(`it has over ${maxPatterns} patterns`, start);
    const innerRuns = pattern.split("*").slice(1, -1);
    const run = innerRuns.reduce((longest, { length }) => Math.max(longest, length), 0);
    if (run > maxRun) this.#fail(`a pattern may have at most ${maxRun} characters between two stars`, start);
    if (pattern.includes("?") && (this.#slowRuns += run) > maxRun)
      this.#fail(`its patterns with "?" may have at most ${maxRun} characters between stars in all`, start);
    return pattern;
  }

  #value(): Literal {
    const value = this.#literal();
    this.#take(/\s*/y);
    return value;
  }

  #literal(): Literal {
    const word = this.#take(/true|false|null|time:now/y);
    if (word !== undefined) return words[word] ?? null;
    const number = this.#take(/[+-]?(0|[1-9]\d*)(\.\d+)?/y);
    if (number !== undefined) return parseExactNumber(number);
    const quote = this.#take(/["']/y) ?? this.#fail("expected a number, text in quotes, true, false, null or time:now");
    let text = "";
    for (;;) {
      text += this.#take(quote === '"' ? /[^"\\]*/y : /[^'\\]*/y) ?? "";
      if (this.#take(/["']/y)) return text;
      const escape =
        this.#take(/\\(["'\\/bfnrt]|u[0-9a-fA-F]{4})/y) ?? this.#fail("expected an escape or a closing quote");
      const letter = escape.charAt(1);
      text += letter === "u" ? String.fromCharCode(parseInt(escape.slice(2), 16)) : (escapes[letter] ?? letter);
    }
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text)?.[0];
    this.#at += match?.length ?? 0;
    return match;
  }

  #fail(problem: string, at = this.#at): never {
    throw new CodedError(
      400,
      "rql.expression.invalid",
      `The filter ${preview(this.text)} is invalid at character ${at + 1}: ${problem}`,
    );
  }
}
