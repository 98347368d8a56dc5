import type { Reply } from "../../../wire/connection.js";
import { findRename } from "../api.js";
import { check, on, where } from "../define-check.js";
import { segmentOf } from "../ids.js";
import type { Sandbox } from "../sandbox.js";
import { identityFields, reserve, sureFields } from "./attempts.js";
import {
  expectAnswer,
  expectFields,
  expectListed,
  expectLocation,
  expectStatus,
  expectThat,
  expectUnchanged,
} from "./expect.js";
import { restRules } from "./rules.js";

interface Renaming {
  url?: string;
  id?: string;
}

const onNestedFreeIds = where(
  ({ model: { parent, id } }) => parent !== undefined && id.parts.length === 0 && !id.syntax,
);

export const renameRequestChecks = [
  check("rest/rename", restRules.rename, on.collections, async ({ collection }) => {
    let record = await collection.create();
    for (const isEncoded of [false, true]) {
      const next = await reserve(collection, isEncoded);
      const id = isEncoded ? encoded(collection, next.id) : next.id;
      // A server that does not decode the id puts the record here.
      collection.workspace.session.ledger.enter(collection.pathOf(id));
      const reply = await rename(collection, { url: record.path, id }, next.path);
      expectStatus(collection, reply, 200);
      expectLocation(collection, reply, next.path);

      await expectAnswer(collection, ["read", record.path], 404);
      await expectAnswer(collection, ["read", next.path], 200);
      await next.read();
      expectFields(next.state, {
        ...sureFields(collection, record.state),
        ...identityFields(collection, next.identity),
      });
      record = next;
    }
  }),

  check("rest/rename-refused", restRules.badRename, on.collections, async ({ collection, session }) => {
    const [record, absent, { id }] = [await collection.create(), await reserve(collection), await reserve(collection)];
    const unknown = `/${collection.workspace.label()}/${collection.workspace.label()}`;
    const cases: [body: Renaming, status: number][] = [
      [{ url: record.path }, 405],
      [{ id }, 405],
      [{ url: unknown, id }, 400],
      [{ url: absent.path, id }, 404],
    ];
    // A lax server would rename a top-level collection, with everybody's records in it.
    if (collection.parent) cases.push([{ url: collection.path, id }, 405]);
    for (const [body, status] of cases) expectStatus(collection, await rename(collection, body), status);

    const path = findRename(collection.workspace.contract)?.path ?? "";
    expectStatus(collection, await session.send({ method: "GET", path }), 405);
    expectStatus(
      collection,
      await session.send({
        method: "PUT",
        path,
        body: { url: record.path, id },
        touches: [record.path, collection.pathOf(id)],
      }),
      405,
    );
    await expectListed(collection, "", [record]);
  }),

  check("rest/rename-taken", restRules.takenId, on.collections, async ({ collection }) => {
    const [record, other] = [await collection.create(), await collection.create()];
    expectStatus(collection, await rename(collection, { url: record.path, id: other.id }), 409);
    for (const each of [record, other]) await expectUnchanged(each);
  }),

  // The server may refuse a path as the new id, or take it for an odd name.
  check("rest/no-move", restRules.noMove, onNestedFreeIds, async ({ collection, session }) => {
    const record = await collection.create();
    const elsewhere = await reserve(await collection.workspace.sandbox(collection.model.path));
    session.ledger.enter(collection.pathOf(elsewhere.path));
    await rename(collection, { url: record.path, id: elsewhere.path });

    const { size } = await elsewhere.home.list();
    expectThat(size === 0, `${elsewhere.home.path} to stay empty`, "a record in it");
  }),
];

function rename(home: Sandbox, body: Renaming, to = body.id && home.pathOf(body.id)): Promise<Reply> {
  const { api, contract } = home.workspace;
  const operation = findRename(contract);
  const touches = [body.url, to].filter((path) => path !== undefined);
  return api.call(operation, operation?.path ?? "", body, touches);
}

/** An id with at least one escape, where it has anything to escape. */
function encoded({ model }: Sandbox, id: string): string {
  return model.id.syntax === "percent-encoded" ? id : segmentOf(id, model.id).replace("-", "%2D");
}
