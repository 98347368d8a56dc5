import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listServices"
  | "createService"
  | "getService"
  | "replaceService"
  | "updateService"
  | "deleteService"
  | "receiveServiceStream";

/** `/service` */
export function serviceHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["Service"]>(core);
  return {
    listServices: handlers.list,
    createService: handlers.create,
    getService: handlers.read,
    replaceService: handlers.replace,
    updateService: handlers.update,
    deleteService: handlers.remove,
    receiveServiceStream: handlers.stream,
  };
}
