import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listAccessDevicePorts"
  | "createAccessDevicePort"
  | "getAccessDevicePort"
  | "replaceAccessDevicePort"
  | "updateAccessDevicePort"
  | "deleteAccessDevicePort"
  | "receiveAccessDevicePortStream";

/** `/accessDevice/{accessDeviceId}/port` */
export function accessDevicePortHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["PortPhysical"]>(core);
  return {
    listAccessDevicePorts: handlers.list,
    createAccessDevicePort: handlers.create,
    getAccessDevicePort: handlers.read,
    replaceAccessDevicePort: handlers.replace,
    updateAccessDevicePort: handlers.update,
    deleteAccessDevicePort: handlers.remove,
    receiveAccessDevicePortStream: handlers.stream,
  };
}
