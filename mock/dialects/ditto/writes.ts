import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { filterKeys, isObject, type JsonObject, unwrap } from "../../../runtime/base/json.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import { rootOf } from "../../../runtime/http/http-message.js";
import { CodedError, HttpError } from "../../../runtime/wire/http-error.js";
import type { Attributes, Entry } from "../../state/directory/entry.js";
import { encodeSegment } from "../../state/resources/id-codec.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";
import type { Call } from "./call.js";
import { type LastWrite, noteWrite } from "./last-write.js";
import { checkLimits } from "./limits.js";
import { applyEdits, metadataEditsOf, withoutRemovedParts } from "./metadata.js";
import { patchBetween, patchThing, withoutNulls } from "./patch-thing.js";
import { withValueAt } from "./pointer.js";
import { checkPreconditions, entityTag, ifEqualOf } from "./preconditions.js";
import { requirePart } from "./reads.js";
import { invalidRequest } from "./request-options.js";
import {
  checkPolicyId,
  checkThingId,
  fullAccessFor,
  permits,
  regularFields,
  wholeThing,
  withoutSpecialFields,
} from "./thing.js";

const defaultNamespace = "org.eclipse.ditto";

export function post(call: Call): Promise<AnyResult> {
  const id = checkThingId(`${call.text("namespace") ?? defaultNamespace}:${randomUUID()}`);
  return call.store.write((writer) => create(call, writer, id));
}

/** PUT, PATCH and DELETE, of a Thing or any part of it (D4 to D8). */
export function write(call: Call, id: string): Promise<AnyResult> {
  const { pointer, request, viewer, store, things } = call;
  const ifEqual = ifEqualOf(request);
  return store.write((writer) => {
    if (!store.find(things.item(id)) && pointer.length === 0 && request.method !== "DELETE")
      return create(call, writer, id);
    const entry = call.get(id);
    if (!permits(entry.attributes, viewer, "WRITE")) throw new HttpError(403, `${viewer.subject} may not change ${id}`);
    const thing = wholeThing(entry, viewer);
    if (request.method === "DELETE") requirePart(thing, pointer);
    if (request.method === "PUT" && pointer[0] === "features" && pointer.length > 2)
      requirePart(thing, pointer.slice(0, 2));
    const old = unwrap(thing, pointer);
    const etag = old === undefined ? undefined : entityTag(entry.attributes, pointer, old);
    checkPreconditions(request, etag, thing);
    if (request.method === "DELETE" && pointer.length === 0) {
      writer.remove(things.item(id), { prune: true });
      return { status: 204 };
    }

    const before = withoutSpecialFields(thing);
    const { fields, note } = changed(call, before, old);
    const after = regularPart(call, { thingId: id, ...fields });
    const restated = pointer.length === 0 ? unwrap(call.body, ["_metadata"]) : undefined;
    if (restated !== undefined && !isDeepStrictEqual(restated, thing._metadata))
      throw new CodedError(400, "things:metadata.notmodifiable", "body._metadata is for a new Thing. Use put-metadata");
    if (ifEqual !== "update" && isDeepStrictEqual(after, before)) {
      const message = `The write would change nothing, and if-equal is ${ifEqual}`;
      throw new CodedError(412, "things:precondition.failed", message, etag === undefined ? {} : { etag });
    }
    if (ifEqual === "skip-minimizing-merge" && note.action === "merged")
      note.patch = patchBetween(unwrap(before, pointer), unwrap(after, pointer));
    const metadata = withoutRemovedParts(thing._metadata, before, after);
    const record = withMetadata(call, toRecord(call, after, thing, entry.attributes), metadata, note.patch);
    checkLimits(record, entry.attributes);
    const written = writer.replace(things.item(id), noteWrite(record, note, entry.attributes));
    return answer(call, written.entry, note.action === "created");
  });
}

function create(call: Call, writer: RecordWriter, id: string): AnyResult {
  const { viewer, request } = call;
  const given = wholeBody(call, id);
  checkPreconditions(request);
  const fields = request.method === "PATCH" ? (patchThing({}, given) as JsonObject) : given;
  const record = {
    ...(viewer.isRestricted && { acl: fullAccessFor(viewer.subject) }),
    thingId: id,
    policyId: id,
    ...regularPart(call, fields),
    _revision: 1,
  };
  checkPolicyId(record.policyId);
  const complete = withMetadata(call, record, fields._metadata);
  checkLimits(complete);
  return answer(call, writer.create(call.things.item(id), complete).entry, true);
}

function regularPart({ viewer }: Call, fields: JsonObject): JsonObject {
  return filterKeys(fields, (name) => regularFields[viewer.version].includes(name));
}

/** The record with `metadata`, as the request's headers edit that. `patch` is the part of a patch that counts. */
function withMetadata(call: Call, record: Attributes, metadata: unknown, patch?: unknown): Attributes {
  const { body, pointer, request } = call;
  const value = request.method === "PATCH" ? withoutNulls(patch ?? body) : body;
  const written = regularPart(call, (withValueAt({}, pointer, value) ?? {}) as JsonObject);
  return withValueAt(record, ["_metadata"], applyEdits(metadata, metadataEditsOf(call), written)) as Attributes;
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
  const policy = ["_policy", "_copyPolicyFrom"].find((name) => body[name] !== undefined);
  if (policy !== undefined) throw invalidRequest(`body.${policy} is not supported: the mock has no policies`);
  if (body.thingId === undefined || body.thingId === id) return body;
  throw new CodedError(400, "things:id.notsettable", "body.thingId must be absent, or the id that the URL has");
}

/** What the other API alone knows of a Thing stays as it is. */
function toRecord({ viewer }: Call, fields: JsonObject, before: JsonObject, previous: Attributes): Attributes {
  const own = regularFields[viewer.version];
  if (own.includes("policyId") && fields.policyId === undefined)
    throw new CodedError(400, "things:policyId.notdeletable", "A Thing must keep a policyId");
  if (fields.policyId !== before.policyId) checkPolicyId(fields.policyId);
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
