import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listPolicies"
  | "createPolicy"
  | "getPolicy"
  | "replacePolicy"
  | "updatePolicy"
  | "deletePolicy"
  | "receivePolicyStream";

/** `/service/{serviceId}/profile/{profileId}/policy` */
export function serviceProfilePolicyHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["Policy"]>(core);
  return {
    listPolicies: handlers.list,
    createPolicy: handlers.create,
    getPolicy: handlers.read,
    replacePolicy: handlers.replace,
    updatePolicy: handlers.update,
    deletePolicy: handlers.remove,
    receivePolicyStream: handlers.stream,
  };
}
