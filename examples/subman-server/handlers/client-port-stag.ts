import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listClientPortStags"
  | "createClientPortStag"
  | "getClientPortStag"
  | "replaceClientPortStag"
  | "updateClientPortStag"
  | "deleteClientPortStag"
  | "receiveClientPortStagStream";

/** `/client/{clientId}/port/{portId}/stag` */
export function clientPortStagHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["PortStag"]>(core);
  return {
    listClientPortStags: handlers.list,
    createClientPortStag: handlers.create,
    getClientPortStag: handlers.read,
    replaceClientPortStag: handlers.replace,
    updateClientPortStag: handlers.update,
    deleteClientPortStag: handlers.remove,
    receiveClientPortStagStream: handlers.stream,
  };
}
