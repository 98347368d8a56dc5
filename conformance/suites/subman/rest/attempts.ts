import { filterKeys, type JsonObject } from "../../../../runtime/base/json.js";
import type { Reply } from "../../../wire/connection.js";
import type { Identity } from "../identities.js";
import { OwnRecord } from "../own-record.js";
import type { Sandbox } from "../sandbox.js";

/** A record that does not exist yet. It is on the clean-up list, in case a request brings it about. */
export async function reserve(home: Sandbox, awkward = false): Promise<OwnRecord> {
  const record = new OwnRecord(home, await home.claim({}, awkward), {});
  home.workspace.session.ledger.enter(record.path);
  return record;
}

/** A POST that should be refused. If it is not, the record is put on the clean-up list under whatever id it got. */
export function tryToCreate(home: Sandbox, body: JsonObject): Promise<Reply> {
  return home.call("create", home.path, body);
}

export function identityFields(home: Sandbox, { id, keys }: Identity): JsonObject {
  return { [home.model.id.field]: id, ...keys };
}

export function without(body: JsonObject, names: string[]): JsonObject {
  return filterKeys(body, (name) => !names.includes(name));
}

/** The values of the fields that any sound server keeps as given. `undefined` stands for an absent one. */
export function sureFields({ shape }: Sandbox, state: JsonObject): JsonObject {
  return Object.fromEntries(shape.sure.map(({ name }) => [name, state[name]]));
}

/** A URL as a query value that is decoded once under any reading of R10: its slashes stay literal. */
export function literally(url: string): string {
  return url.replace(/[%+&#[\]]/g, encodeURIComponent);
}

/** One new record in each collection below the record, at every depth, parents first. */
export async function createDescendants(record: OwnRecord): Promise<OwnRecord[]> {
  const { workspace, model } = record.home;
  const descendants: OwnRecord[] = [];
  for (const collection of workspace.childrenOf(model)) {
    const child = await workspace.sandboxBelow(record, collection).create();
    descendants.push(child, ...(await createDescendants(child)));
  }
  return descendants;
}
