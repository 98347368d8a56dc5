import { documentLimits, maxNesting } from "../input-limits.js";
import { withoutComments } from "./json-comments.js";
import type { Member, Parsed, SyntaxNode } from "./syntax-tree.js";

export function parseJson(text: string): Parsed {
  try {
    return parseStrictly(text);
  } catch (error) {
    if (text.length > documentLimits.bytes) throw error;
    return parseStrictly(withoutComments(text));
  }
}

function parseStrictly(text: string): Parsed {
  const data: unknown = JSON.parse(text);
  const root = (): JsonNode => new JsonNode(text, text.search(/\S/));
  // Counting is much quicker than looking, and nearly always shows that there is nothing to find.
  return { data, root, repeatedKeys: () => (mostKeysIn(text) > keysIn(data) ? repeatedKeysIn(root(), []) : []) };
}

/** Each key ends in a quote and a colon. So does little else. */
function mostKeysIn(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    let before = colon - 1;
    while (text.charCodeAt(before) <= 32) before--;
    if (text[before] === '"' && (text[before - 1] !== "\\" || text[before - 2] === "\\")) count++;
  }
  return count;
}

function keysIn(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return members.reduce<number>((sum, member) => sum + keysIn(member), members === value ? 0 : members.length);
}

function repeatedKeysIn(node: SyntaxNode, found: Member[], depth = 0): Member[] {
  const names = new Set<string>();
  // A value that a later one replaced has not been checked for its depth.
  for (const member of depth < maxNesting ? node.members() : []) {
    if (member.name !== undefined && names.size === names.add(member.name).size) found.push(member);
    repeatedKeysIn(member.value, found, depth + 1);
  }
  return found;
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
