import type { Change } from "./change-log.js";
import type { Dn } from "./dn.js";
import { currentChildren, type Entry, type Located, type Node } from "./entry.js";

export type Scope = "base" | "one" | "sub";

/** The entries of a scope, fixed at one moment. It holds a pointer for each, and later writes do not change it. */
export type Selection = Iterable<Located>;

/** The directory as it was before some changes: the present tree with those undone. Use it before the next write. */
export class Snapshot {
  readonly #past = new Map<Node, Entry | undefined>();
  readonly #pastChildren = new Map<Node | undefined, Map<string, Entry>>();

  constructor(
    private readonly root: Node,
    changesSince: readonly Change[],
  ) {
    for (const { before, after } of changesSince) {
      const node = (before ?? after)?.entry.node;
      if (!node || this.#past.has(node)) continue;
      this.#past.set(node, before?.entry);
      if (!before) continue;
      const siblings = this.#pastChildren.get(before.entry.parent) ?? new Map<string, Entry>();
      this.#pastChildren.set(before.entry.parent, siblings.set(before.entry.rdn.key, before.entry));
    }
  }

  find(dn: Dn): Located | undefined {
    let entry = this.#past.get(this.root) ?? this.root.current;
    let located: Located | undefined = entry && { entry, parent: undefined };
    for (const { key } of dn) {
      if (!located) break;
      const child = located.entry.node.children?.get(key);
      entry = child && !this.#past.has(child) ? child.current : this.#pastChildren.get(located.entry.node)?.get(key);
      located = entry && { entry, parent: located };
    }
    return located;
  }

  /** Parents come before their children, and siblings in the order of their creation, whenever this is asked. */
  select(dn: Dn, scope: Scope): Selection {
    const base = this.find(dn);
    if (!base || scope === "base") return base ? [base] : [];
    const families = [{ parent: base, entries: this.#childrenOf(base.entry.node) }];
    for (const { parent, entries } of scope === "sub" ? families : []) {
      for (const entry of entries) {
        if (!entry.node.children?.size && !this.#pastChildren.has(entry.node)) continue;
        families.push({ parent: { entry, parent }, entries: this.#childrenOf(entry.node) });
      }
    }
    return {
      *[Symbol.iterator]() {
        if (scope === "sub") yield base;
        for (const { parent, entries } of families) for (const entry of entries) yield { entry, parent };
      },
    };
  }

  #childrenOf(node: Node): Entry[] {
    let entries = currentChildren(node);
    if (this.#past.size > 0) {
      const unchanged = entries.filter((entry) => !this.#past.has(entry.node));
      entries = unchanged.concat([...(this.#pastChildren.get(node)?.values() ?? [])]);
    }
    return entries.sort((a, b) => a.node.created - b.node.created || (a.node.uuid < b.node.uuid ? -1 : 1));
  }
}
