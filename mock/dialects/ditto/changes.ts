import { isObject, type JsonObject, preview, unwrap } from "../../../runtime/base/json.js";
import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import { isValidRecord } from "../../state/directory/entry.js";
import { Feed, isFirstHalf } from "../../state/sync/feed.js";
import type { SyncEngine } from "../../state/sync/sync-engine.js";
import type { Call } from "./call.js";
import { type ThingChange, thingChange } from "./change-payload.js";
import { deepMerge, formatPointer, type Pointer } from "./pointer.js";
import { compileFilter } from "./rql/compile.js";
import { overlaps, project, type Selector } from "./selector.js";
import { checkThingId, namespaceOf, permits, regularFields, specialFields } from "./thing.js";

/** D12 to D22. It throws before the first event when the request is refused. */
export function followChanges(call: Call, sync: SyncEngine, signal: AbortSignal): AsyncIterable<StreamEvent> {
  const { things, viewer, thingId } = call;
  const shape = shaper(call);
  const setOf = (items: string[] | undefined): Set<string> | undefined => items && new Set(items);
  const [ids, namespaces] = [setOf(call.list("ids")?.map(checkThingId)), setOf(call.list("namespaces"))];
  const isWanted = (id: string): boolean => (ids?.has(id) ?? true) && (namespaces?.has(namespaceOf(id)) ?? true);
  const feed = Feed.fromNow(sync, {
    ...(thingId === undefined ? { base: things.dn, scope: "one" } : { base: things.item(thingId).dn, scope: "base" }),
    matches: ({ entry: { attributes } }) => isValidRecord(attributes) && isWanted(String(attributes.thingId)),
    splitsRenames: true,
  });
  feed.whenLost(signal, () => call.request.disconnect());
  return (async function* () {
    for (let next = feed.next(); next !== "ended" && next !== "lost" && !signal.aborted; next = feed.next()) {
      if (next === "idle") await feed.changed(signal);
      else if (next.op !== "ready" && permits(next.subject.entry.attributes, viewer, "READ")) {
        const data = shape(thingChange(next.op, next.subject.entry, viewer));
        if (data !== undefined) yield { event: "message", data, isFirstHalf: isFirstHalf(next) };
      }
    }
  })();
}

/** The steps of D17 that follow the allow-lists. Undefined drops the event. */
function shaper(call: Call): (change: ThingChange) => unknown {
  const [fields, extraFields] = [call.selector("fields"), call.selector("extraFields")];
  const filterText = call.text("filter");
  const filter = compileFilter(filterText, "change");
  const isOfPart = call.pointer.length > 0;
  if (fields && !isOfPart) checkTopLevelNames(fields);
  const watched = new Map([...(fields ?? [])].filter(([name]) => name !== "thingId" && !name.startsWith("_")));

  return (change) => {
    const { payload, state, write } = change;
    const extended = extraFields && state ? deepMerge(project(state, extraFields, []), payload) : payload;
    const whole = fields || filterText !== undefined ? { ...change.special, ...extended } : extended;
    if (filterText !== undefined && !filter({ ...whole, ...signalOf(change) })) return undefined;
    if (isOfPart) return partOf(payload, call.pointer, fields);
    if (!fields) return extended;
    const projected = project(whole, fields);
    const { length } = Object.keys(projected);
    // D18, as documented: a change to a part that is not selected is no event, even if the id is selected.
    const isElsewhere =
      length === 1 && "thingId" in projected && watched.size > 0 && !overlaps(watched, write.pointer, write.patch);
    return length === 0 || isElsewhere ? undefined : projected;
  };
}

/** D22. `fields` starts at the part, as it does in a GET. */
function partOf(payload: JsonObject, pointer: Pointer, fields: Selector | undefined): unknown {
  const value = unwrap(payload, pointer);
  if (!fields || !isObject(value)) return value;
  const projected = project(value, fields, pointer);
  return Object.keys(projected).length > 0 ? projected : undefined;
}

/** D25 */
function signalOf({ write, thingId }: ThingChange): JsonObject {
  const namespace = namespaceOf(thingId);
  return {
    "topic:action": write.action,
    "topic:channel": "twin",
    "topic:criterion": "events",
    "topic:group": "things",
    "topic:namespace": namespace,
    "topic:entityName": thingId.slice(namespace.length + 1),
    "resource:path": formatPointer(write.pointer),
    "resource:type": "thing",
  };
}

/** D11 */
function checkTopLevelNames(fields: Selector): void {
  const known = [...regularFields[1], ...regularFields[2], ...specialFields, "_context"];
  const unknown = [...fields.keys()].find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new CodedError(400, "things:field.selection.invalid", `fields names ${preview(unknown)}, which no Thing has`);
}
