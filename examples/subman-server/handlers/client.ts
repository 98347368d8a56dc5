import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listClients"
  | "createClient"
  | "getClient"
  | "replaceClient"
  | "updateClient"
  | "deleteClient"
  | "receiveClientStream";

/** `/client` */
export function clientHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["Client"]>(core);
  return {
    listClients: handlers.list,
    createClient: handlers.create,
    getClient: handlers.read,
    replaceClient: handlers.replace,
    updateClient: handlers.update,
    deleteClient: handlers.remove,
    receiveClientStream: handlers.stream,
  };
}
