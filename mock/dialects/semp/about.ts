import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes } from "../../state/directory/entry.js";
import { singletonId } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Call } from "./call.js";
import { answerWithObject, answerWithPage } from "./reads.js";
import type { Login } from "./sessions.js";

/** The release that the dialect's rules were taken from. */
const knownVersion = "2.49";

/** What `/about/api` says (S5). Some documents carry the broker's release in place of SEMP's. */
export function aboutApi(store: RecordStore): { platform: string; sempVersion: string } {
  const { topLevel, contract } = store.tree;
  const address = topLevel.find(({ path }) => path === "/about/api")?.item(singletonId);
  const sempVersion = /^2\.\d+$/.test(contract.version) ? contract.version : knownVersion;
  return { platform: "VMR", sempVersion, ...(address && store.find(address)?.entry.attributes) };
}

/** Answers for what has no place in the directory: the caller, the caller's levels, and objects with only links. */
export function describeCaller(call: Call, { user, session }: Login): AnyResult {
  const { route, access, store, identity } = call;
  if (route.owner) store.require(call.item(route.owner));
  const segment = /^\/about\/user\/([^/]+)/.exec(route.path)?.[1];
  const scopes = store.tree.topLevel.find(({ resource: { collection } }) => collection.segment === segment);
  const { accessScope, id: { field = "" } = {} } = scopes?.resource.collection ?? {};
  if (!scopes || accessScope === undefined) {
    if (route.isOnCollection) return call.answer({ data: [], links: route.linkNames && [] }, { count: 0 });
    const caller = {
      username: user.name.slice(0, 32),
      globalAccessLevel: access.globalLevel,
      sessionActive: session !== undefined,
    };
    return answerWithObject(call, route.path === "/about/user" ? caller : {});
  }

  const levelOf = (id: string): Attributes => ({ [field]: id, accessLevel: access.levelIn(accessScope, id) });
  if (route.isOnCollection) {
    const ids = store.idsInOrder(scopes).filter((id) => access.levelIn(accessScope, id) !== "none");
    return answerWithPage(call, scopes.resource, ids, levelOf);
  }
  const [id = ""] = Object.values(identity);
  store.require(scopes.item(id));
  return answerWithObject(call, levelOf(id));
}
