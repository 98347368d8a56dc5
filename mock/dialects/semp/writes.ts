import { filterKeys, getOwn, preview } from "../../../runtime/base/json.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Resource } from "../../state/resources/resource.js";
import { levelsToChange } from "./access.js";
import { levelsOf, withDefaults } from "./attribute.js";
import { applyWrite, checkCombination, requireMandatory, type Write } from "./attribute-rules.js";
import { type Call, type Identity, ownIdNames } from "./call.js";
import { Presenter } from "./presenter.js";
import { refuse } from "./refuse.js";
import { removeObject } from "./spool.js";

/** POST, PUT and PATCH. */
export async function write(call: Call, resource: Resource): Promise<AnyResult> {
  const { route, body, access, store } = call;
  const { method } = route.operation;
  const presenter = new Presenter(call);
  const identity = method === "POST" ? identityInBody(call, resource) : call.identity;

  const written = await store.write((writer) => {
    const address = call.item(resource, identity);
    const existing = method === "POST" ? undefined : store.find(address);
    const mayBeAbsent = method !== "PATCH" || resource.collection.singleton !== undefined;
    const kind = method === "PATCH" ? "update" : existing ? "replace" : "create";
    if (kind === "create") access.require(levelsOf(route.schema, "post"), "read-write", identity, "create this");
    else access.require(levelsToChange(route), "read-write", identity, "change this");
    store.require(mayBeAbsent ? address.collection : address);

    const current = withDefaults(route.attributes, existing?.entry.attributes ?? {});
    checkCombination(route.attributes, body, current);
    refuseContradiction(call);
    if (kind === "create") requireMandatory(route.attributes, { ...(method === "PUT" && identity), ...body });
    const next = applyWrite(route.attributes, body, current, writeBy(call, kind, identity));
    // Ancestors' ids come from the path, so that they stay true when one is renamed over LDAP.
    const fields = filterKeys(next, (name) => !Object.hasOwn(identity, name));
    // The request is judged above, with its own error codes, so the store gets no field to judge.
    return existing ? writer.replace(address, fields, []) : writer.create(address, fields, []);
  });
  return call.answer({ ...presenter.present(written.entry.attributes, identity) });
}

export async function remove(call: Call, resource: Resource): Promise<AnyResult> {
  call.access.require(levelsOf(call.route.schema, "delete"), "read-write", call.identity, "delete this");
  await call.store.write((writer) => removeObject(writer, call.item(resource)));
  return call.answer();
}

/** An id that is not required may be left out, and is then its default or empty (S2). */
function identityInBody(call: Call, resource: Resource): Identity {
  const { attributes } = call.route;
  const own = ownIdNames(resource).map((name) => [
    name,
    getOwn(call.body, name) ?? attributes.get(name)?.default ?? "",
  ]);
  return call.identityOf(resource, Object.fromEntries(own) as Identity);
}

/** S23 */
function refuseContradiction({ identity, body }: Call): void {
  for (const [name, id] of Object.entries(identity)) {
    const given = getOwn(body, name) as string | number | undefined;
    if (given !== undefined && String(given) !== id)
      refuse("INVALID_PARAMETER", `${name} is ${preview(given)}, but the URL says ${preview(id)}`);
  }
}

function writeBy({ access, opaque }: Call, kind: Write["kind"], identity: Identity): Write {
  return {
    kind,
    hasOpaquePassword: opaque !== undefined,
    mayChange: ({ writeLevels }) => access.allows(writeLevels, "read-write", identity),
    requireMayChange: ({ name, writeLevels }) => {
      // What has no level of its own is set by whoever may create the object.
      if (writeLevels || kind !== "create") access.require(writeLevels, "read-write", identity, `change ${name}`);
    },
  };
}
