import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { filterKeys, isDeeperThan, isObject, type JsonObject, unwrap } from "../../../runtime/base/json.js";
import { maxBodyDepth } from "../../../runtime/base/json-limits.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import { rootOf } from "../../../runtime/http/http-message.js";
import { CodedError, HttpError } from "../../../runtime/wire/http-error.js";
import type { Attributes, Entry } from "../../state/directory/entry.js";
import { encodeSegment } from "../../state/resources/id-codec.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";
import type { Call } from "./call.js";
import { type LastWrite, noteWrite } from "./last-write.js";
import { patchThing } from "./patch-thing.js";
import { withValueAt } from "./pointer.js";
import { checkPreconditions, entityTag } from "./preconditions.js";
import { requirePart } from "./reads.js";
import { checkThingId, fullAccessFor, permits, regularFields, wholeThing, withoutSpecialFields } from "./thing.js";

const defaultNamespace = "org.eclipse.ditto";

export function post(call: Call): Promise<AnyResult> {
  const id = checkThingId(`${call.text("namespace") ?? defaultNamespace}:${randomUUID()}`);
  return call.store.write((writer) => create(call, writer, id));
}

/** PUT, PATCH and DELETE, of a Thing or any part of it (D4 to D8). */
export function write(call: Call, id: string): Promise<AnyResult> {
  const { pointer, request, viewer, store, things } = call;
  return store.write((writer) => {
    if (!store.find(things.item(id)) && pointer.length === 0 && request.method !== "DELETE") {
      checkPreconditions(request, undefined);
      return create(call, writer, id);
    }
    const entry = call.get(id);
    if (!permits(entry.attributes, viewer, "WRITE")) throw new HttpError(403, `${viewer.subject} may not change ${id}`);
    const thing = wholeThing(entry, viewer);
    if (request.method === "DELETE") requirePart(thing, pointer);
    if (request.method === "PUT" && pointer[0] === "features" && pointer.length > 2)
      requirePart(thing, pointer.slice(0, 2));
    const old = unwrap(thing, pointer);
    checkPreconditions(request, old === undefined ? undefined : entityTag(entry.attributes, pointer, old));
    if (request.method === "DELETE" && pointer.length === 0) {
      writer.remove(things.item(id), { prune: true });
      return { status: 204 };
    }

    const { fields, note } = changed(call, withoutSpecialFields(thing), old);
    const record = toRecord(call, fields, thing, entry.attributes);
    const written = writer.replace(things.item(id), noteWrite(record, note, entry.attributes));
    return answer(call, written.entry, note.action === "created");
  });
}

function create(call: Call, writer: RecordWriter, id: string): AnyResult {
  const { viewer, request } = call;
  const given = wholeBody(call, id);
  const fields = request.method === "PATCH" ? (patchThing({}, given) as JsonObject) : given;
  const record = {
    ...(viewer.isRestricted && { acl: fullAccessFor(viewer.subject) }),
    policyId: id,
    ...filterKeys(fields, (name) => regularFields[viewer.version].includes(name) || name === "_metadata"),
    _revision: 1,
  };
  return answer(call, writer.create(call.things.item(id), record).entry, true);
}

/** The Thing's fields after the write, and what its event is to say. */
function changed(call: Call, thing: JsonObject, old: unknown): { fields: JsonObject; note: LastWrite } {
  const { pointer, request, viewer } = call;
  const body = pointer.length === 0 ? wholeBody(call, String(thing.thingId)) : call.body;
  const after = (value: unknown, note: Omit<LastWrite, "pointer">): { fields: JsonObject; note: LastWrite } => ({
    // Removing what is not there must not create the objects on the way to it.
    fields: value === undefined && old === undefined ? thing : (withValueAt(thing, pointer, value) as JsonObject),
    note: { ...note, pointer },
  });
  if (request.method === "DELETE") return after(undefined, { action: "deleted" });
  if (request.method === "PATCH")
    return after(patchThing(pointer.length === 0 ? thing : old, body), { action: "merged", patch: body });
  if (pointer.length > 0) return after(body, { action: old === undefined ? "created" : "modified" });
  return after(
    { ...(viewer.version === 1 ? thing : { policyId: thing.policyId }), ...(body as JsonObject) },
    { action: "modified" },
  );
}

function wholeBody({ body = {} }: Call, id: string): JsonObject {
  if (!isObject(body)) throw new HttpError(400, "body must be a JSON object");
  if (body.thingId === undefined || body.thingId === id) return body;
  throw new CodedError(400, "things:id.notsettable", "body.thingId must be absent, or the id that the URL has");
}

/** What the other API alone knows of a Thing stays as it is. */
function toRecord({ viewer }: Call, fields: JsonObject, before: JsonObject, previous: Attributes): Attributes {
  const own = regularFields[viewer.version];
  if (isDeeperThan(fields, maxBodyDepth))
    throw new HttpError(400, `The Thing would be nested over ${maxBodyDepth} levels deep`);
  if (own.includes("policyId") && fields.policyId === undefined)
    throw new CodedError(400, "things:policyId.notdeletable", "A Thing must keep a policyId");
  const changesAcl = own.includes("acl") && !isDeepStrictEqual(fields.acl, before.acl);
  if (changesAcl && !permits(previous, viewer, "ADMINISTRATE"))
    throw new CodedError(403, "things:acl.notmodifiable", `${viewer.subject} may not change the acl`);
  const isWritten = (name: string): boolean => own.includes(name) && (name !== "acl" || changesAcl);
  return { ...filterKeys(previous, (name) => !isWritten(name)), ...filterKeys(fields, isWritten) };
}

function answer({ pointer, viewer, request, thingId }: Call, entry: Entry, isCreated: boolean): AnyResult {
  const value = unwrap(withoutSpecialFields(wholeThing(entry, viewer)), pointer);
  if (value === undefined) return { status: 204 };
  const etag = entityTag(entry.attributes, pointer, value);
  if (!isCreated) return { status: 204, headers: { etag } };
  const url = rootOf(request) + request.originalUrl.replace(/\/?(\?.*)?$/s, "");
  const location = thingId === undefined ? `${url}/${encodeSegment(String(entry.attributes.thingId))}` : url;
  return { status: 201, headers: { etag, location }, body: value };
}
