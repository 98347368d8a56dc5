interface Branch<T> {
  values?: Set<T>;
  children?: Map<string, Branch<T>>;
}

/** Values filed under paths, to be found from above or below at a cost that the rest of the index does not add to. */
export class PathIndex<T> {
  readonly #root: Branch<T> = {};

  add(path: readonly string[], value: T): void {
    let branch = this.#root;
    for (const key of path) {
      const children = (branch.children ??= new Map<string, Branch<T>>());
      branch = children.get(key) ?? {};
      children.set(key, branch);
    }
    (branch.values ??= new Set()).add(value);
  }

  delete(path: readonly string[], value: T): void {
    const branches = this.#along(path);
    branches[path.length]?.values?.delete(value);
    for (const [depth, key] of [...path.entries()].reverse()) {
      const branch = branches[depth + 1];
      if (!branch?.values?.size && !branch?.children?.size) branches[depth]?.children?.delete(key);
    }
  }

  /** The values at the path's ancestors, each with how many levels up it is. */
  *above(path: readonly string[]): Generator<[value: T, distance: number]> {
    for (const [depth, { values }] of this.#along(path).slice(0, path.length).entries()) {
      for (const value of values ?? []) yield [value, path.length - depth];
    }
  }

  at(path: readonly string[]): Iterable<T> {
    return this.#along(path)[path.length]?.values ?? [];
  }

  /** The values at the path and below it. */
  *within(path: readonly string[]): Generator<T> {
    const pending = this.#along(path).slice(path.length);
    for (const branch of pending) {
      yield* branch.values ?? [];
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
