import type { components } from "../../generated/control/types.js";
import { toJson } from "../../runtime/base/exact-json.js";
import type { StreamEvent } from "../../runtime/contract/operation-types.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { childrenOf, dnTextOf, isFreeForm, type Located } from "../state/directory/entry.js";
import { formatLdif } from "../state/ldap/codec/ldif.js";
import { CollectionAddress, ItemAddress } from "../state/resources/address.js";
import { isRelocation } from "../state/sync/effects.js";
import { Feed } from "../state/sync/feed.js";
import type { OpenBackend } from "../world/open-backend.js";
import type { Control } from "./control.js";
import type { ControlHandlers } from "./control-handler-types.js";
import { removeEntry, replaceEntry } from "./free-form-entries.js";
import { pageOfNames } from "./page-of-names.js";

type Schemas = components["schemas"];
type Names = "getEntry" | "replaceRecord" | "deleteRecord" | "children" | "changesStream";

/** The directory as the console shows it. */
export function directoryHandlers(control: Control): Pick<ControlHandlers, Names> {
  const entryAt = (dn = control.backend.store.directory.suffix.dn): Located => control.backend.model.get(dn);
  /** Undefined for a free-form entry. */
  const recordAt = (located: Located): ItemAddress | undefined => {
    const address = control.backend.store.tree.addressOf(located);
    if (address instanceof CollectionAddress) throw new HttpError(400, `${dnTextOf(located)} is not a record`);
    return address;
  };
  return {
    getEntry: ({ query }) => {
      const { backend } = control;
      const located = entryAt(query.dn);
      const summary = summaryOf(located, backend);
      const { attributes } = located.entry;
      const ldif = formatLdif(summary.dn, backend.model.attributesOf(located, true));
      const content = !isFreeForm(attributes) ? { record: attributes } : summary.kind === "other" && { attributes };
      return { status: 200, body: { ...summary, ldif, ...content } };
    },
    replaceRecord: async ({ query, body }) => {
      const located = entryAt(query.dn);
      const address = recordAt(located);
      if (!address) return replaceEntry(control.backend.model, dnTextOf(located), body).then(() => ({ status: 204 }));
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
      await control.backend.store.write((writer) => {
        const located = entryAt(query.dn);
        const address = recordAt(located);
        if (address) writer.remove(address, { prune: true });
        else removeEntry(writer, located);
      });
      return { status: 204 };
    },
    children: ({ query }) => {
      const { backend } = control;
      const { names, find } = childrenByName(entryAt(query.dn), backend);
      const { shown, hasMore } = pageOfNames(names, query);
      const children = shown.flatMap((name) => find(name) ?? []).map((child) => summaryOf(child, backend));
      return { status: 200, body: { children, hasMore } };
    },
    changesStream: ({ signal, request }) => Promise.resolve(changesOf(control, signal, () => request.disconnect())),
  };
}

function summaryOf(located: Located, { store }: OpenBackend): Schemas["Summary"] {
  const address = store.tree.addressOf(located);
  const dn = dnTextOf(located);
  return {
    dn,
    name: address instanceof ItemAddress ? address.id : located.entry.rdn.text,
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
