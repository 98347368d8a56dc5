import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { CollectionHandlers, type Schemas } from "./collection.js";

type Names =
  | "listSubscribers"
  | "createSubscriber"
  | "getSubscriber"
  | "replaceSubscriber"
  | "updateSubscriber"
  | "deleteSubscriber"
  | "receiveRealmSubscriberStream";

/** `/realm/{realmId}/subscriber` */
export function realmSubscriberHandlers(core: Core): Pick<Handlers, Names> {
  const handlers = new CollectionHandlers<Schemas["Subscriber"]>(core);
  return {
    listSubscribers: handlers.list,
    createSubscriber: handlers.create,
    getSubscriber: handlers.read,
    replaceSubscriber: handlers.replace,
    updateSubscriber: handlers.update,
    deleteSubscriber: handlers.remove,
    receiveRealmSubscriberStream: handlers.stream,
  };
}
