import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import type { Located } from "../../../state/directory/entry.js";
import { ItemAddress } from "../../../state/resources/address.js";
import type { RecordStore } from "../../../state/resources/record-store.js";
import type { Resource } from "../../../state/resources/resource.js";
import type { ResourceTree } from "../../../state/resources/resource-tree.js";
import { kindsOf } from "./kind.js";

/** So that only the first sandbox has to read the fixtures through. */
const atStartOfForks = memoizeByObject<ResourceTree, WeakMap<object, Resource[]>>(() => new WeakMap());

/** The collections that remember writes: those that a request can fill, and those that fixtures or LDAP have filled. */
export class StatefulResources {
  readonly candidates: Resource[];
  readonly #atStart: Resource[];
  readonly #provided = new Set<string>();
  #stateful: Set<Resource>;

  constructor(private readonly store: RecordStore) {
    const { resources } = store.tree;
    this.candidates = resources.filter(({ collection }) => !collection.isStateless);
    this.#stateful = new Set(this.candidates.filter(({ collection }) => collection.isStateful));
    const { origin, log } = store.directory;
    const untouched = log.head === log.floor ? origin : undefined;
    const known = untouched && atStartOfForks(store.tree).get(untouched);
    if (known) this.#stateful = new Set(known);
    else this.#note(untouched ?? store.directory.at().select([], "sub"));
    this.#atStart = [...this.#stateful];
    if (untouched) atStartOfForks(store.tree).set(untouched, this.#atStart);
    store.onCommit((changes) => this.#note(changes.map(({ after }) => after)));
  }

  has(resource: Resource): boolean {
    return this.#stateful.has(resource);
  }

  /** A parent that is made only to hold a child says nothing about which others exist. */
  overlook({ path, resource }: ItemAddress): void {
    if (!this.has(resource)) this.#provided.add(path);
  }

  /** For when the whole state has been replaced. */
  restart(): void {
    this.#provided.clear();
    this.#stateful = new Set(this.#atStart);
    this.#note(this.store.directory.at().select([], "sub"));
  }

  #note(entries: Iterable<Located | undefined>): void {
    for (const located of this.#stateful.size < this.candidates.length ? entries : []) {
      const address = located && this.store.tree.addressOf(located);
      if (!(address instanceof ItemAddress) || address.resource.collection.isStateless) continue;
      if (this.has(address.resource) || this.#provided.delete(address.path)) continue;
      const { viewers } = kindsOf(this.store.tree).of(address);
      for (const resource of [address.resource, ...viewers.map((viewer) => viewer.resource)])
        if (!resource.collection.isStateless) this.#stateful.add(resource);
    }
  }
}
