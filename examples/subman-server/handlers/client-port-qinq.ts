import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listClientPortQinqs"
  | "createClientPortQinq"
  | "getClientPortQinq"
  | "replaceClientPortQinq"
  | "updateClientPortQinq"
  | "deleteClientPortQinq"
  | "receiveClientPortQinqStream";

/** `/client/{clientId}/port/{portId}/qinq` */
export function clientPortQinqHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["PortQinq"]>(core);
  return {
    listClientPortQinqs: handlers.list,
    createClientPortQinq: handlers.create,
    getClientPortQinq: handlers.read,
    replaceClientPortQinq: handlers.replace,
    updateClientPortQinq: handlers.update,
    deleteClientPortQinq: handlers.remove,
    receiveClientPortQinqStream: handlers.stream,
  };
}
