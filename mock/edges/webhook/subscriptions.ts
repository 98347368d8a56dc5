import type { Change } from "../../state/directory/change-log.js";
import type { Node } from "../../state/directory/entry.js";
import { ItemAddress } from "../../state/resources/address.js";
import type { ResourceTree } from "../../state/resources/resource-tree.js";
import type { Outgoing } from "../../world/events/outgoing.js";

export interface Subscription {
  /** The callback's name. */
  channel: string;
  url: URL;
  /** The record that its request wrote, and that it ends with. */
  node: Node | undefined;
  /** Set where it follows only that record: the paths that it has had. */
  subjects: Set<string> | undefined;
}

const maxSubscriptions = 1000;

/** Who has asked for a bound callback, oldest first. */
export class Subscriptions {
  #all: Subscription[] = [];

  constructor(private readonly onWarning?: (message: string) => void) {}

  /** It takes the place of an earlier one for the same record, or with no record for the same URL. */
  add(added: Subscription): void {
    const isSame = ({ channel, node, url }: Subscription): boolean =>
      channel === added.channel && node === added.node && (node !== undefined || url.href === added.url.href);
    this.#all = [...this.#all.filter((each) => !isSame(each)), added];
    const oldest = this.#all.length > maxSubscriptions ? this.#all.shift() : undefined;
    if (oldest)
      this.onWarning?.(
        `The mock keeps ${maxSubscriptions} callback subscriptions, so the oldest, of ${oldest.url.origin}, has ended.`,
      );
  }

  /** An emitted message tells of no record, and goes to all of its channel. */
  urlsFor({ channel: { name }, subject }: Outgoing): URL[] {
    return this.#all
      .filter(
        ({ channel, subjects }) => channel === name && (subject === undefined || subjects?.has(subject) !== false),
      )
      .map(({ url }) => url);
  }

  /** Follows the records' renames and deletes. One that follows its own record is yet to hear of the delete. */
  update(changes: readonly Change[], tree: ResourceTree): void {
    if (this.#all.length === 0) return;
    this.#all = this.#all.filter(({ node, subjects }) => subjects ?? (!node || node.current));
    for (const { after } of changes.filter(
      (each) => each.before && each.before.entry.placed !== each.after?.entry.placed,
    )) {
      const address = after && tree.addressOf(after);
      if (address instanceof ItemAddress)
        for (const { node, subjects } of this.#all) if (node === after?.entry.node) subjects?.add(address.path);
    }
  }

  /** Call it when every message so far has been given out. */
  dropEnded(): void {
    this.#all = this.#all.filter(({ node }) => !node || node.current);
  }
}
