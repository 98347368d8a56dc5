import { NotApplicable } from "../../results/verdicts.js";
import { OwnRecord } from "./own-record.js";
import type { Sandbox } from "./sandbox.js";
import type { Workspace } from "./workspace.js";

/** How many parents are looked into, at each level, for one that has records. */
const breadth = 8;

/** A collection below other people's records, with records in it if any are found. It is for reading only. */
export async function existingCollection(workspace: Workspace, path: string): Promise<Sandbox> {
  const candidates = await placesOf(workspace, path);
  for (const candidate of candidates) if ((await idsIn(candidate)).length > 0) return candidate;
  if (candidates[0]) return candidates[0];
  throw new NotApplicable("the server has no record to look below, and the run is read-only");
}

async function placesOf(workspace: Workspace, path: string): Promise<Sandbox[]> {
  const model = workspace.collectionAt(path);
  if (model.parent === undefined) return [workspace.sandboxBelow(undefined, model)];
  const places: Sandbox[] = [];
  for (const above of await placesOf(workspace, model.parent)) {
    for (const id of await idsIn(above))
      places.push(workspace.sandboxBelow(new OwnRecord(above, { id, keys: {} }, {}), model));
    if (places.length >= breadth) break;
  }
  return places.slice(0, breadth);
}

async function idsIn(collection: Sandbox): Promise<string[]> {
  // Someone may have deleted the parent since it was listed.
  if (collection.parent && (await collection.call("list", collection.path)).status === 404) return [];
  return [...(await collection.list()).keys()].slice(0, breadth);
}
