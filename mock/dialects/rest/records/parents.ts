import { declaresError } from "../../../../common/contract/statuses.js";
import { Refusal } from "../../../state/directory/refusal.js";
import { type CollectionAddress, type ItemAddress, itemAddress } from "../../../state/resources/address.js";
import type { RecordWriter } from "../../../state/resources/record-writer.js";
import type { Finder } from "./finder.js";
import type { RecordCall } from "./record-call.js";
import type { RecordMaker } from "./record-maker.js";
import type { StatefulResources } from "./stateful-resources.js";

/** Decides whether the records that a URL leads through exist, and makes those that are taken to. */
export class Parents {
  /** Records that a valid request created, but that their schema would not let the store keep. */
  readonly unstored = new Set<string>();

  constructor(
    private readonly finder: Finder,
    private readonly maker: RecordMaker,
    private readonly stateful: StatefulResources,
  ) {}

  require(call: RecordCall): void {
    const { collection, operation, kind, values } = call;
    if (!collection.parent && !kind.owner) return;
    const canRefuse = declaresError(operation, 404);
    const absent = this.#absent(collection.parent, canRefuse);
    if (absent) throw missing(call.spellingOf(absent));
    if (!kind.owner) return;
    const owner = itemAddress(kind.owner.resource, values);
    const isExpected =
      canRefuse &&
      kind.collection.isAdded === true &&
      kind.owner.withRole("create").length > 0 &&
      this.stateful.has(owner.resource);
    if (
      (isExpected || this.finder.wasDeleted(owner)) &&
      !this.#exists(this.finder.resolve(owner.collection).item(owner.id))
    )
      throw missing(owner.path);
  }

  /** For a write that no request makes. */
  provideAssumed(writer: RecordWriter, collection: CollectionAddress): void {
    const absent = this.#absent(collection.parent, true);
    if (absent) throw missing(absent.path);
    this.provide(writer, collection);
  }

  /** A parent that another collection holds gets a copy here, for its children to lie below. */
  provide(writer: RecordWriter, { parent }: CollectionAddress): void {
    if (!parent || this.finder.store.find(parent)) return;
    this.provide(writer, parent.collection);
    const [elsewhere] = this.finder.find(parent.collection, parent.id);
    this.stateful.overlook(parent);
    writer.create(parent, this.maker.complete(parent, elsewhere?.located.entry.attributes ?? {}));
  }

  #exists(item: ItemAddress): boolean {
    return this.finder.find(item.collection, item.id).length > 0 || this.unstored.has(item.path);
  }

  /** A parent that no request could have created is taken to exist, and so is one whose absence has no status. */
  #absent(parent: ItemAddress | undefined, canRefuse: boolean): ItemAddress | undefined {
    if (!parent || this.#exists(parent)) return undefined;
    const isAbsent = this.finder.wasDeleted(parent) || (this.stateful.has(parent.resource) && canRefuse);
    return this.#absent(parent.collection.parent, canRefuse) ?? (isAbsent ? parent : undefined);
  }
}

export function missing(path: string): Refusal {
  return new Refusal("missing", `${path} does not exist`);
}
