/** A value as it was written. Its members are found only on demand, so a large file never needs a whole tree. */
export interface SyntaxNode {
  readonly offset: number;
  /** A scalar, or an alias. */
  readonly isLeaf: boolean;
  /** The text of a scalar. */
  spelling(): string | undefined;
  members(): Member[];
}

/** An item of a list has no name and no key. */
export interface Member {
  name?: string;
  key?: SyntaxNode;
  value: SyntaxNode;
}

export interface Parsed {
  data: unknown;
  /** Called only when a position or a spelling is needed. Undefined for a file with no value. */
  root: () => SyntaxNode | undefined;
  /** The members whose key their object already has. Only JSON lets that pass, and the last one counts. */
  repeatedKeys?: () => Member[];
}

/** A problem in a text. `DataFile` gives it a file and a line. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

type Members = Member[] | Map<string | undefined, Member>;

/** Looks paths up in a file's syntax. */
export class SyntaxTree {
  readonly #known = new WeakMap<SyntaxNode, Members>();

  constructor(private readonly root: SyntaxNode | undefined) {}

  /** A path that leads nowhere gives its nearest ancestor. */
  find(path: readonly (string | number)[]): Partial<Member> & { found: boolean } {
    let member: Partial<Member> = { value: this.root };
    for (const [depth, step] of path.entries()) {
      const next = member.value && this.#member(member.value, String(step), depth);
      if (!next) return { ...member, found: false };
      member = next;
    }
    return { ...member, found: true };
  }

  #member(holder: SyntaxNode, name: string, depth: number): Member | undefined {
    const members = this.#membersOf(holder, depth);
    if (Array.isArray(members)) return members[Number(name)];
    const merge = members.get("<<")?.value;
    if (members.has(name) || !merge) return members.get(name);
    const listed = this.#membersOf(merge, depth + 1);
    const sources = Array.isArray(listed) ? listed.map(({ value }) => value) : [merge];
    return sources.reduce<Member | undefined>((found, each) => found ?? this.#member(each, name, depth + 1), undefined);
  }

  #membersOf(holder: SyntaxNode, depth: number): Members {
    const known = this.#known.get(holder);
    if (known) return known;
    const all = holder.members();
    const members = all[0]?.key ? new Map(all.map((member) => [member.name, member])) : all;
    // Small values are quick to scan again, and there may be a million of them.
    if (depth < 2 || all.length > 100) this.#known.set(holder, members);
    return members;
  }
}
