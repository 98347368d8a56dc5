interface Branch<T> {
  values?: Set<T>;
  children?: Map<string, Branch<T>>;
}

const none: readonly never[] = [];

/** Values filed under paths, to be found from above or below at a cost that the rest of the index does not add to. */
export class PathIndex<T> {
  readonly #root: Branch<T> = {};

  add(path: readonly string[], value: T): void {
    let branch = this.#root;
    for (const key of path) {
      const children = (branch.children ??= new Map<string, Branch<T>>());
      const child = children.get(key);
      if (child) branch = child;
      else children.set(key, (branch = {}));
    }
    (branch.values ??= new Set()).add(value);
  }

  delete(path: readonly string[], value: T): void {
    const branches = this.#along(path);
    const values = branches[path.length]?.values;
    if (!values?.delete(value) || values.size > 0) return;
    for (const [depth, key] of [...path.entries()].reverse()) {
      const branch = branches[depth + 1];
      if (!branch?.values?.size && !branch?.children?.size) branches[depth]?.children?.delete(key);
    }
  }

  at(path: readonly string[]): Iterable<T> {
    return this.#along(path)[path.length]?.values ?? none;
  }

  /** The values at the path and above it, in a group for each place. */
  *downTo(path: readonly string[]): Generator<Iterable<T>> {
    for (const { values } of this.#along(path)) if (values) yield values;
  }

  /** The values at the path and below it, in a group for each place. */
  *within(path: readonly string[]): Generator<Iterable<T>> {
    const pending = this.#along(path).slice(path.length);
    for (const branch of pending) {
      if (branch.values) yield branch.values;
      for (const child of branch.children?.values() ?? []) pending.push(child);
    }
  }

  #along(path: readonly string[]): Branch<T>[] {
    const branches = [this.#root];
    for (const key of path) {
      const next = branches.at(-1)?.children?.get(key);
      if (!next) break;
      branches.push(next);
    }
    return branches;
  }
}
