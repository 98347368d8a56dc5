import { Access } from "./access.js";
import { Filters } from "./filters.js";
import { type Entry, type Fields, Store } from "./store.js";
import { Streams } from "./streams.js";
import { Validation } from "./validation.js";
import { Writes } from "./writes.js";

/** Everything behind the handlers. */
export class Core {
  readonly store = new Store();
  readonly validation = new Validation(this.store);
  readonly writes = new Writes(this.store, this.validation);
  readonly filters = new Filters();
  readonly streams = new Streams(this.store);
  readonly access: Access;

  constructor(tokenSecret?: string) {
    this.access = new Access(tokenSecret);
  }

  /** A record as REST shows it. */
  view({ fields, created, modified }: Entry, withTimestamps = false): Fields {
    const stamp = (date: Date): string => date.toISOString().replace(/[-:T]|\.\d+/g, "");
    return withTimestamps ? { ...fields, createTimestamp: stamp(created), modifyTimestamp: stamp(modified) } : fields;
  }
}
