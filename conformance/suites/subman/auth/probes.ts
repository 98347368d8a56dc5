import type { CollectionRole } from "../../../../runtime/contract/contract.js";
import { CannotRun, NotApplicable } from "../../../results/verdicts.js";
import type { Session } from "../../../runner/session.js";
import type { Reply, Request } from "../../../wire/connection.js";
import { findOperation, findRename } from "../api.js";
import { reserve } from "../rest/attempts.js";
import type { Target } from "../targets.js";
import { streamPath } from "../watch.js";
import type { Workspace } from "../workspace.js";

/** A valid request, which only its credentials can be wrong with. */
export interface Probe extends Request {
  isStream?: boolean;
  /** The scopes that the contract asks for. */
  scopes: string[];
}

export function givenToken({ setup }: Session): string {
  const [, token] = /^bearer +(\S+)/i.exec(setup.connection.server.headers.authorization ?? "") ?? [];
  if (token === undefined) throw new NotApplicable("it needs -H 'Authorization: Bearer ...'");
  return token;
}

/** Whether the server asks for a token anywhere. One that never does has authorization switched off. */
export async function isEnforced({ contract, session }: Workspace): Promise<boolean> {
  for (const { path } of contract.collections.filter(({ parent }) => parent === undefined)) {
    for (const token of [undefined, "not-a-token"]) {
      if ([401, 403].includes((await send(session, { method: "GET", path, scopes: [] }, token)).status)) return true;
    }
  }
  return false;
}

export async function send(session: Session, probe: Probe, token: string | undefined): Promise<Reply> {
  const headers = { authorization: token && `Bearer ${token}` };
  if (!probe.isStream) return session.send({ ...probe, headers });
  return { ...(await session.headOfStream({ path: probe.path, headers })), text: "" };
}

/** The listing and its stream, which need no record where the collection is at the top level. */
export function listProbes(
  workspace: Workspace,
  { model }: Target,
  collection = workspace.sandboxBelow(undefined, model),
): Probe[] {
  const scopes = scopesFor(workspace, model, "list");
  return [
    { method: "GET", path: collection.path, scopes },
    { method: "GET", path: streamPath(collection), scopes, isStream: true },
  ];
}

/** Every operation of a collection, aimed at the check's own records, so that one that gets through harms nothing. */
export async function allProbes(workspace: Workspace, target: Target): Promise<Probe[]> {
  const { model } = target;
  try {
    const collection = await workspace.sandbox(model.path);
    const [record, unborn] = [await collection.create(), await reserve(collection)];
    const probe = (role: CollectionRole, method: string, path: string, body?: unknown): Probe => ({
      method,
      path,
      body,
      scopes: scopesFor(workspace, model, role),
    });
    return [
      ...listProbes(workspace, target, collection),
      probe("read", "GET", record.path),
      { ...probe("read", "GET", streamPath(collection, record)), isStream: true },
      { ...probe("create", "POST", collection.path, collection.bodyFor(unborn.identity)), touches: [unborn.path] },
      probe("replace", "PUT", record.path, collection.bodyFor(record.identity)),
      probe("update", "PATCH", record.path, collection.shape.sample(workspace.label())),
      {
        ...probe("update", "POST", findRename(workspace.contract)?.path ?? "", { url: record.path, id: unborn.id }),
        touches: [record.path, unborn.path],
      },
      probe("remove", "DELETE", record.path),
    ];
  } catch (error) {
    // A token that may not write here is no fault of the server's.
    if (error instanceof CannotRun && error.message.endsWith(" 403"))
      throw new NotApplicable("the token may not create the records that the check needs");
    throw error;
  }
}

function scopesFor({ contract }: Workspace, model: Target["model"], role: CollectionRole): string[] {
  return Object.values(findOperation(contract, model, role)?.security[0] ?? {}).flat();
}
