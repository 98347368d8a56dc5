import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listAccessDevicePortStags"
  | "createAccessDevicePortStag"
  | "getAccessDevicePortStag"
  | "replaceAccessDevicePortStag"
  | "updateAccessDevicePortStag"
  | "deleteAccessDevicePortStag"
  | "receiveAccessDevicePortStagStream";

/** `/accessDevice/{accessDeviceId}/port/{portId}/stag` */
export function accessDevicePortStagHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["PortStag"]>(core);
  return {
    listAccessDevicePortStags: handlers.list,
    createAccessDevicePortStag: handlers.create,
    getAccessDevicePortStag: handlers.read,
    replaceAccessDevicePortStag: handlers.replace,
    updateAccessDevicePortStag: handlers.update,
    deleteAccessDevicePortStag: handlers.remove,
    receiveAccessDevicePortStagStream: handlers.stream,
  };
}
