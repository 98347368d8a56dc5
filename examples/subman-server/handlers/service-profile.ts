import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listServiceProfiles"
  | "createServiceProfile"
  | "getServiceProfile"
  | "replaceServiceProfile"
  | "updateServiceProfile"
  | "deleteServiceProfile"
  | "receiveServiceProfileStream";

/** `/service/{serviceId}/profile` */
export function serviceProfileHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["ServiceProfile"]>(core);
  return {
    listServiceProfiles: handlers.list,
    createServiceProfile: handlers.create,
    getServiceProfile: handlers.read,
    replaceServiceProfile: handlers.replace,
    updateServiceProfile: handlers.update,
    deleteServiceProfile: handlers.remove,
    receiveServiceProfileStream: handlers.stream,
  };
}
