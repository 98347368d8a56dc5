import { filterKeys, getOwn, isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import type { Attributes, Csn, Entry } from "../../state/directory/entry.js";
import { inUtc } from "./instant.js";

export type ApiVersion = 1 | 2;
export type Permission = "READ" | "WRITE" | "ADMINISTRATE";

/** Who is calling, and through which API. */
export interface Viewer {
  version: ApiVersion;
  subject: string;
  /** Whether each Thing's `acl` counts. */
  isRestricted: boolean;
}

/** D2, D3 */
export const regularFields: Record<ApiVersion, string[]> = {
  1: ["thingId", "acl", "attributes", "features"],
  2: ["thingId", "policyId", "definition", "attributes", "features"],
};
export const specialFields = ["_revision", "_created", "_modified", "_namespace", "_metadata"];

/** D1 */
export function checkThingId(id: unknown): string {
  return checkId(id, "things:id.invalid", "The Thing id");
}

export function checkPolicyId(id: unknown): string {
  return checkId(id, "policies:id.invalid", "The policyId");
}

function checkId(id: unknown, code: string, what: string): string {
  const pattern = /^([a-zA-Z]\w*([.-][a-zA-Z]\w*)*)?:[ -.0-~\u0100-\uffff]+$/;
  if (typeof id === "string" && id.length <= 256 && pattern.test(id) && id.isWellFormed()) return id;
  const form = 'a namespace, ":" and a name without "/", of at most 256 characters in all';
  throw new CodedError(400, code, `${what} ${preview(id)} must be ${form}`);
}

export function fullAccessFor(subject: string): JsonObject {
  return { [subject]: { READ: true, WRITE: true, ADMINISTRATE: true } };
}

/** A Thing with no `acl` is open to every user. A subject may have an issuer in front, as in `nginx:ditto`. */
export function permits({ acl }: Attributes, { subject, isRestricted }: Viewer, permission: Permission): boolean {
  if (!isRestricted || !isObject(acl)) return true;
  return Object.entries(acl).some(
    ([name, granted]) =>
      (name === subject || name.slice(name.indexOf(":") + 1) === subject) &&
      isObject(granted) &&
      granted[permission] === true,
  );
}

export function revisionOf({ _revision: revision }: Attributes): number {
  return typeof revision === "number" ? revision : 1;
}

export function namespaceOf(thingId: string): string {
  return thingId.slice(0, thingId.indexOf(":"));
}

/** A stored Thing in the shape of the viewer's API, with the fields that appear only when selected. */
export function wholeThing(entry: Entry, { version, subject }: Viewer): JsonObject {
  const { attributes: record } = entry;
  const thingId = String(record.thingId);
  const thing: JsonObject = version === 1 ? { thingId, acl: fullAccessFor(subject) } : { thingId, policyId: thingId };
  for (const name of [...regularFields[version], "_metadata"]) {
    const value = getOwn(record, name);
    if (value !== undefined) thing[name] = value;
  }
  return Object.assign(thing, timesOf(entry), { _revision: revisionOf(record), _namespace: namespaceOf(thingId) });
}

/** The directory's own, unless a fixture gives them. */
export function timesOf({ attributes, node, modified }: Entry): JsonObject {
  return {
    _created: inUtc(attributes._created) ?? isoTime(node.created),
    _modified: inUtc(attributes._modified) ?? isoTime(modified),
  };
}

/** To the microsecond, so that no two writes tie in a sort. */
function isoTime(csn: Csn): string {
  return new Date(Math.floor(csn / 1000)).toISOString().replace("Z", `${String(csn % 1000).padStart(3, "0")}Z`);
}

export function withoutSpecialFields(thing: JsonObject): JsonObject {
  return filterKeys(thing, (name) => !name.startsWith("_"));
}

export function thingNotFound(id: string): CodedError {
  return new CodedError(
    404,
    "things:thing.notfound",
    `The Thing ${preview(id)} does not exist, or you may not read it`,
  );
}
