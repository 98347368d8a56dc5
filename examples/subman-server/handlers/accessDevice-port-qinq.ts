import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listAccessDevicePortQinqs"
  | "createAccessDevicePortQinq"
  | "getAccessDevicePortQinq"
  | "replaceAccessDevicePortQinq"
  | "updateAccessDevicePortQinq"
  | "deleteAccessDevicePortQinq"
  | "receiveAccessDevicePortQinqStream";

/** `/accessDevice/{accessDeviceId}/port/{portId}/qinq` */
export function accessDevicePortQinqHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["PortQinq"]>(core);
  return {
    listAccessDevicePortQinqs: handlers.list,
    createAccessDevicePortQinq: handlers.create,
    getAccessDevicePortQinq: handlers.read,
    replaceAccessDevicePortQinq: handlers.replace,
    updateAccessDevicePortQinq: handlers.update,
    deleteAccessDevicePortQinq: handlers.remove,
    receiveAccessDevicePortQinqStream: handlers.stream,
  };
}
