import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listAccessDevices"
  | "createAccessDevice"
  | "getAccessDevice"
  | "replaceAccessDevice"
  | "updateAccessDevice"
  | "deleteAccessDevice"
  | "receiveAccessDeviceStream";

/** `/accessDevice` */
export function accessDeviceHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["AccessDevice"]>(core);
  return {
    listAccessDevices: handlers.list,
    createAccessDevice: handlers.create,
    getAccessDevice: handlers.read,
    replaceAccessDevice: handlers.replace,
    updateAccessDevice: handlers.update,
    deleteAccessDevice: handlers.remove,
    receiveAccessDeviceStream: handlers.stream,
  };
}
