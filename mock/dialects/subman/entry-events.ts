import type { JsonObject } from "../../../runtime/base/json.js";
import type { Located } from "../../state/directory/entry.js";
import type { Call } from "./call.js";

const maxShared = 1000;

interface SharedData {
  syncOp: string;
  withTimestamps: boolean;
  root: string;
  data: JsonObject;
}

/** Shapes entries as E4 to E8 say. */
export class EntryEvents {
  /** Streams that one write wakes get the same frozen object, which the server then checks and serialises once. */
  readonly #recent = new Map<Located, SharedData>();

  /** A function that gives the data of one stream's events. */
  for(call: Call): (syncOp: string, subject: Located) => JsonObject {
    const { resource, site, withTimestamps } = call;
    const collectionUrl = site.contract.basePath + call.collection.path;
    const shape = (syncOp: string, { entry }: Located): JsonObject => {
      const id = resource.idOf(entry.attributes);
      const body: JsonObject = syncOp === "delete" ? { id } : call.render(entry);
      body._url = `${collectionUrl}/${resource.ids.segment(id)}`;
      return { entryUUID: entry.node.uuid, syncOp, body };
    };
    return (syncOp, subject) => {
      if (syncOp === "present") return shape(syncOp, subject);
      const last = this.#recent.get(subject);
      if (last?.syncOp === syncOp && last.withTimestamps === withTimestamps && last.root === site.root)
        return last.data;
      if (this.#recent.size > maxShared) this.#recent.clear();
      const data = Object.freeze(shape(syncOp, subject));
      this.#recent.set(subject, { syncOp, withTimestamps, root: site.root, data });
      return data;
    };
  }
}
