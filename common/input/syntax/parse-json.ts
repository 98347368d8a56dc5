import type { Member, Parsed, SyntaxNode } from "./syntax-tree.js";

export function parseJson(text: string): Parsed {
  return { data: JSON.parse(text), root: () => new JsonNode(text, text.search(/\S/)) };
}

/** A value in a text that is known to be valid JSON. */
class JsonNode implements SyntaxNode {
  constructor(
    private readonly text: string,
    readonly offset: number,
  ) {}

  get isLeaf(): boolean {
    return !"[{".includes(this.text.charAt(this.offset));
  }

  spelling(): string | undefined {
    if (!this.isLeaf) return undefined;
    const written = this.text.slice(this.offset, this.#end());
    return written.startsWith('"') ? (JSON.parse(written) as string) : written;
  }

  members(): Member[] {
    const members: Member[] = [];
    for (let next = this.isLeaf ? undefined : this.#nodeFrom(this.offset + 1); next;) {
      const value = this.text[this.offset] === "{" ? (this.#nodeFrom(next.#end()) ?? next) : next;
      members.push(value === next ? { value } : { name: next.spelling(), key: next, value });
      next = this.#nodeFrom(value.#end());
    }
    return members;
  }

  /** The next key or value, unless this list or object ends first. */
  #nodeFrom(offset: number): JsonNode | undefined {
    const start = endOfMatch(separators, this.text, offset);
    return "]}".includes(this.text.charAt(start)) ? undefined : new JsonNode(this.text, start);
  }

  #end(): number {
    const { text, offset } = this;
    if (this.isLeaf) return text[offset] === '"' ? endOfString(text, offset) : endOfMatch(bareWord, text, offset);
    let at = offset;
    let depth = 0;
    do {
      const character = text[at];
      if (character === "[" || character === "{") depth++;
      else if (character === "]" || character === "}") depth--;
      at = character === '"' ? endOfString(text, at) : at + 1;
    } while (depth > 0);
    return at;
  }
}

const separators = /[\s,:]*/y;
const bareWord = /[^\s,\]}]*/y;

function endOfMatch(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  pattern.test(text);
  return pattern.lastIndex;
}

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  while (text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}
