import { pascalCase } from "../../../common/contract/words.js";
import { filterKeys } from "../../../runtime/base/json.js";
import { segmentsOf } from "../../../runtime/contract/path-template.js";
import type { ItemAddress } from "../../state/resources/address.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";
import type { ActionCall } from "../../world/world-types.js";
import { levelsOf } from "./attribute.js";
import { checkCombination, requireMandatory } from "./attribute-rules.js";
import type { Call, Identity } from "./call.js";
import { empty, removeObject } from "./spool.js";

/** Checks an action's target and arguments (S6), and does what its name plainly says. */
export async function perform(call: Call): Promise<ActionCall> {
  const { route, body, store, identity } = call;
  const action = segmentsOf(route.path).at(-1) ?? "";
  const named = filterKeys(
    body,
    (name, value) => typeof value === "string" && !Object.hasOwn(identity, name),
  ) as Identity;
  call.access.require(levelsOf(route.schema, "put"), "read-write", { ...identity, ...named }, `call ${action}`);
  const target = route.owner && call.item(route.owner);
  if (target) store.require(target);
  checkCombination(route.attributes, body, {});
  requireMandatory(route.attributes, body);

  if (target && Object.keys(body).length === 0) await store.write((writer) => applyDeletion(writer, action, target));
  const object = segmentsOf(new URL(call.uriOf(identity)).pathname).slice(route.baseLength, -1);
  return { action, object: `/${object.join("/")}`, arguments: body };
}

/** `delete` removes its object, and `deleteMsgs` empties the object's `msgs`. */
function applyDeletion(writer: RecordWriter, action: string, target: ItemAddress): void {
  if (action === "delete") return removeObject(writer, target);
  const emptied = target.collectionsBelow.find(
    ({ resource }) => action === `delete${pascalCase(resource.collection.segment)}`,
  );
  if (emptied) empty(writer, emptied);
}
