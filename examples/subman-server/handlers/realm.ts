import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  "listRealms" | "createRealm" | "getRealm" | "replaceRealm" | "updateRealm" | "deleteRealm" | "receiveRealmStream";

/** `/realm` */
export function realmHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["Realm"]>(core);
  return {
    listRealms: handlers.list,
    createRealm: handlers.create,
    getRealm: handlers.read,
    replaceRealm: handlers.replace,
    updateRealm: handlers.update,
    deleteRealm: handlers.remove,
    receiveRealmStream: handlers.stream,
  };
}
