import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  "listGroups" | "createGroup" | "getGroup" | "replaceGroup" | "updateGroup" | "deleteGroup" | "receiveGroupStream";

/** `/group` */
export function groupHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["SubscriberGroup"]>(core);
  return {
    listGroups: handlers.list,
    createGroup: handlers.create,
    getGroup: handlers.read,
    replaceGroup: handlers.replace,
    updateGroup: handlers.update,
    deleteGroup: handlers.remove,
    receiveGroupStream: handlers.stream,
  };
}
