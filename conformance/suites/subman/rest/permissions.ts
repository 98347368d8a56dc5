import { preview } from "../../../../runtime/base/json.js";
import { isSuccess } from "../../../wire/connection.js";
import { check, on, withAccess } from "../define-check.js";
import { leadsTo } from "../ids.js";
import type { Sandbox } from "../sandbox.js";
import { expectStatus, expectThat, objectIn } from "./expect.js";
import { restRules } from "./rules.js";

/** What the caller has been seen to do with each collection, by its path. */
type Proven = Map<string, string[]>;

export const permissionChecks = [
  withAccess(
    "reads",
    check(
      "rest/permissions-root",
      restRules.permissions,
      (target, all) => target === all.find(on.topLevel),
      async ({ collection, session }) => {
        const proven: Proven = new Map();
        for (const { path } of collection.workspace.contract.collections.filter(({ parent }) => parent === undefined)) {
          proven.set(path, isSuccess((await session.send({ method: "GET", path })).status) ? ["read"] : []);
        }
        await expectPermissions(collection, "/", proven);
      },
    ),
  ),

  check("rest/permissions", restRules.permissions, on.collections, async ({ collection }) => {
    const { workspace, model } = collection;
    const record = await collection.create();
    const proven: Proven = new Map();
    for (const child of workspace.childrenOf(model)) {
      const { home } = await workspace.sandboxBelow(record, child).create();
      proven.set(home.path, ["read", "write"]);
    }
    await expectPermissions(collection, record.path, proven);
  }),
];

async function expectPermissions(home: Sandbox, path: string, proven: Proven): Promise<void> {
  const reply = await home.workspace.session.send({ method: "GET", path, headers: { "x-permissions": "true" } });
  expectStatus(home, reply, 200);
  const given = Object.entries(objectIn(reply));
  for (const [key, verbs] of given) {
    // The server may have collections that the contract lacks, but they too lie directly below.
    const isBelow = Array.isArray(verbs) && leadsTo(key.replace(/[^/]+\/?$/, ""), path, home.urlOf(""));
    expectThat(isBelow, `only collections directly below ${path}, each with an array`, preview(key));
  }
  for (const [collection, verbs] of proven) {
    const [, granted] = given.find(([key]) => leadsTo(key, collection, home.urlOf(""))) ?? [];
    const isGranted = verbs.every((verb) => Array.isArray(granted) && granted.includes(verb));
    expectThat(isGranted, `${verbs.join(" and ")} for ${collection}`, preview(granted));
  }
}
