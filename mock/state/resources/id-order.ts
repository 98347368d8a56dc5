import type { Change } from "../directory/change-log.js";
import { currentChildren, isValidRecord, type Located, type Node } from "../directory/entry.js";
import type { Resource } from "./resource.js";

/** Above this many, sorting again is quicker than putting each change in its place. */
const maxPatches = 100;

/** The ids of each collection in order. One that has been asked for is kept up to date, so a page costs no sort. */
export class IdOrder {
  readonly #orders = new WeakMap<Node, { resource: Resource; ids: string[] }>();

  update(changes: readonly Change[]): void {
    for (const { before, after } of changes) {
      if (before) this.#patch(before, "remove", changes.length);
      if (after) this.#patch(after, "insert", changes.length);
    }
  }

  /** Use it before the next write, which changes it. */
  of(container: Located, resource: Resource): readonly string[] {
    const { node } = container.entry;
    let order = this.#orders.get(node);
    if (!order) {
      const records = currentChildren(node).filter(({ attributes }) => isValidRecord(attributes));
      order = { resource, ids: records.map(({ attributes }) => resource.idOf(attributes)).sort() };
      this.#orders.set(node, order);
    }
    return order.ids;
  }

  #patch({ entry: { parent, attributes } }: Located, how: "insert" | "remove", changeCount: number): void {
    const order = parent && this.#orders.get(parent);
    if (!order || !isValidRecord(attributes)) return;
    if (changeCount > maxPatches) return void this.#orders.delete(parent);
    const id = order.resource.idOf(attributes);
    const after = firstAfter(order.ids, id);
    if (how === "insert") order.ids.splice(after, 0, id);
    else order.ids.splice(after - 1, 1);
  }
}

/** The index of the first of some sorted ids that is greater than `id`. */
export function firstAfter(ids: readonly string[], id: string): number {
  return firstWhere(ids, (each) => each > id);
}

/** The index of the first item that passes a test which all later ones pass too, or else the length. */
export function firstWhere<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}
