import { parseExactNumber } from "../../runtime/base/exact-json.js";
import { InputError, type Position } from "./input-error.js";
import { documentLimits, type FileLimits } from "./input-limits.js";
import { LineIndex } from "./line-index.js";
import { readText } from "./read-text.js";
import { parseText } from "./syntax/parse-text.js";
import { type Parsed, ParseError, SyntaxTree } from "./syntax/syntax-tree.js";

export type KeyPath = readonly (string | number)[];

/** A YAML or JSON file that can say where each of its values stands. It works that out only when it is asked. */
export class DataFile {
  readonly data: unknown;
  readonly #parsed: Parsed;
  readonly #lines: LineIndex;
  #tree: SyntaxTree | undefined;

  constructor(
    readonly file: string,
    readonly text: string = readText(file),
    limits: FileLimits = documentLimits,
  ) {
    this.#lines = new LineIndex(text);
    try {
      this.#parsed = parseText(text, limits);
      this.data = this.#parsed.data;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      throw new InputError(error.message, error.offset === undefined ? { file } : this.#position(error.offset));
    }
  }

  /** The position of the value at a path, or of its key. A path that leads nowhere gives its nearest ancestor. */
  positionOf(path: KeyPath, part: "key" | "value" = "value"): Position {
    const { key, value } = this.#syntax.find(path);
    return this.#position((part === "key" || !value?.isLeaf ? (key ?? value) : value)?.offset ?? 0);
  }

  /** How an unquoted scalar was written: `0123` or `1.10`, which parsing turns into other numbers. */
  spellingOf(path: KeyPath): string | undefined {
    const { value, found } = this.#syntax.find(path);
    return found ? value?.spelling() : undefined;
  }

  /** Gives each integer beyond 2^53 in `data` its digits back, as a bigint. Parsing has rounded it. */
  restoreLongIntegers(): void {
    const visit = (holder: unknown, path: KeyPath): void => {
      if (typeof holder !== "object" || holder === null) return;
      for (const [key, value] of Object.entries(holder)) {
        if (typeof value === "object") visit(value, [...path, key]);
        if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) continue;
        const exact = parseExactNumber(this.spellingOf([...path, key]) ?? "");
        if (typeof exact === "bigint") Reflect.set(holder, key, exact);
      }
    };
    if (/(?<![\w"'.])\d{16}/.test(this.text)) visit(this.data, []);
  }

  /** Each key that hides an earlier one of its object. Ask before anything changes the data. */
  repeatedKeys(): { name: string; position: () => Position }[] {
    const members = this.#parsed.repeatedKeys?.() ?? [];
    return members.map(({ name = "", key }) => ({ name, position: () => this.#position(key?.offset ?? 0) }));
  }

  get #syntax(): SyntaxTree {
    return (this.#tree ??= new SyntaxTree(this.#parsed.root()));
  }

  #position(offset: number): Position {
    return { file: this.file, ...this.#lines.placeOf(offset) };
  }
}
