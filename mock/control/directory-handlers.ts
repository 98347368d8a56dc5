import type { components } from "../../generated/control/types.js";
import { toJson } from "../../runtime/base/exact-json.js";
import type { StreamEvent } from "../../runtime/contract/operation-types.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { formatDn, suffix } from "../state/directory/dn.js";
import { childrenOf, dnOf, isFreeForm, type Located } from "../state/directory/entry.js";
import { formatLdif } from "../state/ldap/codec/ldif.js";
import { CollectionAddress, ItemAddress } from "../state/resources/address.js";
import { firstAfter } from "../state/resources/id-order.js";
import { isRelocation } from "../state/sync/effects.js";
import { Feed } from "../state/sync/feed.js";
import type { OpenBackend } from "../world/open-backend.js";
import type { Control } from "./control.js";
import type { ControlHandlers } from "./control-handler-types.js";

type Schemas = components["schemas"];
type Names = "getEntry" | "replaceRecord" | "deleteRecord" | "children" | "changesStream";

/** The directory as the console shows it. */
export function directoryHandlers(control: Control): Pick<ControlHandlers, Names> {
  const recordAt = (dn = suffix): ItemAddress => {
    const { model, store } = control.backend;
    const address = store.tree.addressOf(model.get(dn));
    if (address instanceof ItemAddress) return address;
    throw new HttpError(400, `${dn} is not a record`);
  };
  return {
    getEntry: ({ query: { dn = suffix } }) => {
      const { backend } = control;
      const located = backend.model.get(dn);
      const summary = summaryOf(located, backend);
      const { attributes } = located.entry;
      const ldif = formatLdif(summary.dn, backend.model.attributesOf(located, true));
      return { status: 200, body: { ...summary, ldif, record: isFreeForm(attributes) ? undefined : attributes } };
    },
    replaceRecord: async ({ query, body }) => {
      const address = recordAt(query.dn);
      const changed = Object.entries(address.resource.ids.fields(address.id)).find(
        ([name, value]) => (body[name] ?? value) !== value,
      );
      if (changed) {
        const [name, value] = changed;
        throw new HttpError(400, `${name} must stay ${toJson(value)}. Rename the record to change it`);
      }
      await control.backend.store.write((writer) => writer.replace(address, body));
      return { status: 204 };
    },
    deleteRecord: async ({ query }) => {
      await control.backend.store.write((writer) => writer.remove(recordAt(query.dn), { prune: true }));
      return { status: 204 };
    },
    children: ({ query: { dn = suffix, prefix = "", after, count = 100 } }) => {
      const { backend } = control;
      const { names, find } = childrenByName(backend.model.get(dn), backend);
      const pastPrefix = firstAfter(names, prefix);
      const start = Math.max(
        names[pastPrefix - 1] === prefix ? pastPrefix - 1 : pastPrefix,
        after === undefined ? 0 : firstAfter(names, after),
      );
      const shown = names.slice(start, start + count + 1).filter((name) => name.startsWith(prefix));
      const children = shown.slice(0, count).flatMap((name) => find(name) ?? []);
      return {
        status: 200,
        body: { children: children.map((child) => summaryOf(child, backend)), hasMore: shown.length > count },
      };
    },
    changesStream: ({ signal, request }) => Promise.resolve(changesOf(control, signal, () => request.disconnect())),
  };
}

function summaryOf(located: Located, { store }: OpenBackend): Schemas["Summary"] {
  const address = store.tree.addressOf(located);
  const dn = formatDn(dnOf(located));
  return {
    dn,
    name: address instanceof ItemAddress ? address.id : located.parent ? located.entry.rdn.text : dn,
    kind: address instanceof ItemAddress ? "record" : address ? "collection" : "other",
    path: address?.path,
    childCount: located.entry.node.children?.size ?? 0,
  };
}

function childrenByName(
  parent: Located,
  { store }: OpenBackend,
): { names: readonly string[]; find: (name: string) => Located | undefined } {
  const address = store.tree.addressOf(parent);
  if (address instanceof CollectionAddress)
    return { names: store.idsInOrder(address), find: (id) => store.find(address.item(id)) };
  const children = new Map(childrenOf(parent).map((child) => [child.entry.rdn.text, child]));
  return { names: [...children.keys()].sort(), find: (name) => children.get(name) };
}

function changesOf(
  control: Control,
  signal: AbortSignal,
  cut: () => void,
): AsyncIterable<StreamEvent<"message", Schemas["Change"]>> {
  const feed = Feed.fromNow(control.backend.sync, { base: [], scope: "sub", matches: () => true, splitsRenames: true });
  feed.whenLost(signal, cut);
  control.world.streams.openUnlisted({ signal, cut });
  return (async function* () {
    for (let next = feed.next(); next !== "ended" && next !== "lost" && !signal.aborted; next = feed.next()) {
      if (next === "idle") await feed.changed(signal);
      if (next === "idle" || next.op === "ready" || next.op === "present" || !next.change) continue;
      const { op, subject, change } = next;
      const half = isRelocation(change) ? (op === "delete" ? "first" : "second") : undefined;
      const { dn, kind, path } = summaryOf(subject, control.backend);
      const { uuid } = subject.entry.node;
      yield { event: "message", data: { op, csn: change.csn, half, uuid, dn, kind, path } } as const;
    }
  })();
}
