import { check, on } from "../define-check.js";
import type { OwnRecord } from "../own-record.js";
import type { Sandbox } from "../sandbox.js";
import { createDescendants } from "./attempts.js";
import { expectAnswer, expectListed, expectStatus, expectUnchanged, refusals } from "./expect.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

export const removeChecks = [
  check("rest/delete", restRules.remove, on.collections, async ({ collection }) => {
    const record = await collection.create();
    const sibling = await createLookalike(collection, record);
    await expectAnswer(collection, ["remove", record.path], 200);

    await expectAnswer(collection, ["read", record.path], 404);
    await expectListed(collection, "", [sibling]);
  }),

  check("rest/delete-parent", restRules.keepsChildren, on.nested, async ({ collection }) => {
    const child = await collection.create();
    const { parent = child } = collection;
    const reply = await parent.home.call("remove", parent.path);
    expectStatus(collection, reply, refusals);

    for (const record of [parent, child]) await expectUnchanged(record);
    await expectAnswer(parent.home, ["remove", parent.path], 409, restRules.conflict);
    for (const word of ["0", "false"]) {
      await expectAnswer(parent.home, ["remove", `${parent.path}?prune=${word}`], refusals, restRules.falsehood);
    }
  }),

  check("rest/prune", restRules.prune, having.children, async ({ collection }) => {
    for (const word of ["true", "1"]) {
      const record = await collection.create();
      const descendants = await createDescendants(record);
      const sibling = await createLookalike(collection, record);
      const spared = await createDescendants(sibling);
      const rule = word === "1" ? restRules.truth : undefined;
      await expectAnswer(collection, ["remove", `${record.path}?prune=${word}`], 200, rule);
      await expectAnswer(collection, ["read", record.path], 404);
      for (const each of [sibling, ...spared]) await expectUnchanged(each);

      // Orphans can hide behind the missing parent, and come back with it.
      await collection.create({}, record.identity);
      for (const { home, identity } of descendants) {
        await expectListed(home, "", []);
        await home.create({}, identity);
      }
    }
  }),
];

/** A sibling whose id starts with the record's, where ids are free text. It exposes a match on a path's prefix. */
function createLookalike(collection: Sandbox, { id }: OwnRecord): Promise<OwnRecord> {
  const { parts, syntax } = collection.model.id;
  if (parts.length > 0 || syntax === "ip") return collection.create();
  collection.ownIds.add(`${id}x`);
  return collection.create({}, { id: `${id}x`, keys: {} });
}
