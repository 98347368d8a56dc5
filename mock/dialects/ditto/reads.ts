import { isObject, type JsonObject, unwrap } from "../../../runtime/base/json.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import type { Call } from "./call.js";
import { formatPointer, type Pointer } from "./pointer.js";
import { checkPreconditions, entityTag } from "./preconditions.js";
import { project } from "./selector.js";
import { checkThingId, wholeThing } from "./thing.js";

/** What `GET /things` gives when it names none. */
const maxListed = 200;

export function readMany(call: Call): AnyResult {
  const projection = call.projection();
  const named = call.text("ids") === undefined ? undefined : (call.list("ids") ?? []).map(checkThingId);
  const body: JsonObject[] = [];
  for (const id of named ? new Set(named) : call.store.idsInOrder(call.things)) {
    const entry = call.find(id);
    if (entry && body.push(projection(wholeThing(entry, call.viewer))) === maxListed && !named) break;
  }
  return { status: 200, body };
}

export function readOne(call: Call, id: string): AnyResult {
  const { pointer } = call;
  const fields = call.selector("fields");
  const entry = call.get(id);
  const thing = wholeThing(entry, call.viewer);
  const value = requirePart(thing, pointer);
  const headers = { etag: entityTag(entry.attributes, pointer, value) };
  if (checkPreconditions(call.request, headers.etag, thing)) return { status: 304, headers };
  if (pointer.length === 0) return { status: 200, headers, body: call.projection()(thing) };
  return { status: 200, headers, body: fields && isObject(value) ? project(value, fields, pointer) : value };
}

/** The value at a pointer, or the 404 of D9. */
export function requirePart(thing: JsonObject, pointer: Pointer): unknown {
  const value = unwrap(thing, pointer);
  if (value !== undefined) return value;
  const missing =
    pointer[0] === "features" && unwrap(thing, pointer.slice(0, 2)) === undefined ? pointer.slice(0, 2) : pointer;
  throw new CodedError(
    404,
    `things:${kindOf(missing)}.notfound`,
    `The Thing ${String(thing.thingId)} has no ${formatPointer(missing)}`,
  );
}

function kindOf([root = "", member, part, below]: Pointer): string {
  if (member === undefined || root === "acl") return root;
  if (part === undefined || root === "attributes") return root.slice(0, -1);
  return `feature.${below === undefined ? part : part.replace(/ies$/, "y")}`;
}
