import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Children, Csn, Entry, Node } from "./entry.js";
import type { Selection } from "./snapshot.js";

type Families = Map<Node | undefined, Map<string, Entry>>;

/** Made once, for all the forks of one state. */
const familiesOf = memoizeByObject((origin: Selection): { families: Families; latest: Csn } => {
  let latest = 0;
  const families: Families = new Map();
  for (const { entry } of origin) {
    let family = families.get(entry.parent);
    if (!family) families.set(entry.parent, (family = new Map<string, Entry>()));
    family.set(entry.rdn.key, entry);
    latest = Math.max(latest, entry.csn);
  }
  return { families, latest };
});

/** The top of a tree that starts as a whole earlier state, and copies a node of that only when it is first reached. */
export function forkOf(origin: Selection): { root: Node; latest: Csn } {
  const { families, latest } = familiesOf(origin);
  const [top] = families.get(undefined)?.values() ?? [];
  if (!top) throw new TypeError("A state has no suffix entry");
  return { root: copyOf(top, undefined, families), latest };
}

function copyOf(entry: Entry, parent: Node | undefined, families: Families): Node {
  const { uuid, created } = entry.node;
  const node: Node = { uuid, created, current: undefined, children: undefined };
  const family = families.get(entry.node);
  node.current = { ...entry, node, parent };
  if (family) node.children = new ForkedChildren(node, family, families);
  return node;
}

class ForkedChildren implements Children {
  size: number;
  /** What has been copied or written. Undefined stands for a deleted child. */
  readonly #own = new Map<string, Node | undefined>();

  constructor(
    private readonly parent: Node,
    private readonly original: ReadonlyMap<string, Entry>,
    private readonly families: Families,
  ) {
    this.size = original.size;
  }

  get(key: string): Node | undefined {
    const entry = this.#own.has(key) ? undefined : this.original.get(key);
    if (entry) this.#own.set(key, copyOf(entry, this.parent, this.families));
    return this.#own.get(key);
  }

  set(key: string, node: Node): void {
    if (!this.get(key)) this.size++;
    this.#own.set(key, node);
  }

  delete(key: string): boolean {
    if (!this.get(key)) return false;
    if (this.original.has(key)) this.#own.set(key, undefined);
    else this.#own.delete(key);
    this.size--;
    return true;
  }

  *values(): Generator<Node> {
    for (const key of this.original.keys()) {
      const node = this.get(key);
      if (node) yield node;
    }
    for (const [key, node] of this.#own) if (node && !this.original.has(key)) yield node;
  }
}
