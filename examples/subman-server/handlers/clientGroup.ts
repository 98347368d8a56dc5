import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listClientGroups"
  | "createClientGroup"
  | "getClientGroup"
  | "replaceClientGroup"
  | "updateClientGroup"
  | "deleteClientGroup"
  | "receiveClientGroupStream";

/** `/clientGroup` */
export function clientGroupHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["ClientGroup"]>(core);
  return {
    listClientGroups: handlers.list,
    createClientGroup: handlers.create,
    getClientGroup: handlers.read,
    replaceClientGroup: handlers.replace,
    updateClientGroup: handlers.update,
    deleteClientGroup: handlers.remove,
    receiveClientGroupStream: handlers.stream,
  };
}
