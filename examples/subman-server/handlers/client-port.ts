import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listClientPorts"
  | "createClientPort"
  | "getClientPort"
  | "replaceClientPort"
  | "updateClientPort"
  | "deleteClientPort"
  | "receiveClientPortStream";

/** `/client/{clientId}/port` */
export function clientPortHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["PortPhysical"]>(core);
  return {
    listClientPorts: handlers.list,
    createClientPort: handlers.create,
    getClientPort: handlers.read,
    replaceClientPort: handlers.replace,
    updateClientPort: handlers.update,
    deleteClientPort: handlers.remove,
    receiveClientPortStream: handlers.stream,
  };
}
