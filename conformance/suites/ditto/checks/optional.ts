import { isObject } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { isEventStream, withQuery } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectThat, requireAccess, valueAt } from "../expect.js";
import { Observer } from "../observer.js";
import { rules } from "../rules.js";
import { awaitIndex, dataOf, streamSearch } from "../search.js";
import type { Watch } from "../watch.js";
import { type Workspace, workspaceFor } from "../workspace.js";

const check = checksOn(targets.changes);
const permissions = ["READ", "WRITE", "ADMINISTRATE"];

async function watchItem(space: Workspace, observer: Observer, pointer: string): Promise<Watch> {
  const path = observer.sentinel.path + pointer;
  const head = await space.headOfStream(path);
  requireAccess(head.status);
  if (!isEventStream(head)) throw new NotApplicable("the server streams no single Thing or part, as newer versions do");
  return observer.watch({ path, namespaces: undefined });
}

async function version1Of({ session, namespace }: Workspace): Promise<Workspace> {
  const root = "/../1";
  const path = root + withQuery("/search/things", { namespaces: namespace });
  const isServed =
    session.setup.connection.server.base.endsWith("/2") && (await session.send({ method: "GET", path })).status === 200;
  if (!isServed) throw new NotApplicable("the server has no /api/1, which Ditto 2.0 removed");
  return workspaceFor(session, root);
}

function expectVersion1(thing: unknown, thingId: string, subject: string): void {
  expectThat(isObject(thing), `${subject} to be a Thing`, thing);
  const { acl, ...rest } = thing;
  const isEntry = (entry: unknown): boolean => permissions.every((name) => typeof valueAt(entry, name) === "boolean");
  expectThat(isObject(acl) && Object.values(acl).every(isEntry), `an acl in ${subject}`, thing);
  expectEqual(rest, { thingId, attributes: { n: 1 } }, `the rest of ${subject}`);
}

/** What only some versions have. A server that lacks it is skipped, and one that has it is held to the rule. */
export const optionalChecks = [
  check("optional/context", rules.context, async (space) => {
    const fields = "thingId,attributes,_context";
    const lack = new NotApplicable("the server gives no _context, as newer versions do");
    if ((await space.headOfStream("/things", { namespaces: space.namespace, fields })).status === 400) throw lack;
    const observer = await Observer.in(space);
    const watch = await observer.watch({ fields });
    const { path } = await space.create({ attributes: { n: 1 } });
    await space.write("PUT", `${path}/attributes/n`, 2);
    const contexts = (await observer.take(watch, 2)).map((event) => valueAt(dataOf(event), "_context"));
    if (contexts.length > 0 && contexts.every((context) => context === undefined)) throw lack;
    expectEqual(valueAt(contexts[1], "value"), 2, "the value in the _context of a PUT");
    await space.write("DELETE", path);
    contexts.push(...(await observer.take(watch, 1)).map((event) => valueAt(dataOf(event), "_context")));
    const actionOf = (context: unknown): unknown => String(valueAt(context, "topic")).split("/").at(-1);
    expectEqual(contexts.map(actionOf), ["created", "modified", "deleted"], "the end of each topic");
    expectEqual(
      contexts.map((context) => valueAt(context, "path")),
      ["/", "/attributes/n", "/"],
      "the paths",
    );
  }),

  check("optional/thing-stream", rules.itemStream, async (space) => {
    const observer = await Observer.in(space);
    const watch = await watchItem(space, observer, "");
    await space.create({ attributes: { n: 1 } });
    await space.write("PUT", `${observer.sentinel.path}/attributes/n`, 2);
    await observer.expect(watch, [{ thingId: observer.sentinel.id, attributes: { n: 2 } }]);
  }),

  check("optional/part-stream", rules.itemStream, async (space) => {
    const observer = await Observer.in(space);
    const watch = await watchItem(space, observer, "/attributes/mark");
    await space.create({ attributes: { other: 1 } });
    await space.write("PUT", `${observer.sentinel.path}/attributes/other`, 1);
    for (const value of [42, { a: 1 }]) await space.write("PUT", `${observer.sentinel.path}/attributes/mark`, value);
    await observer.expect(watch, [42, { a: 1 }]);
  }),

  // It writes through version 1 alone, since what the other version's writes look like here is unconfirmed.
  checksOn("/api/1")("optional/version-1", rules.version1, async (version2) => {
    const space = await version1Of(version2);
    const observer = await Observer.in(space);
    const watch = await observer.watch();
    const { id, path } = await space.create({ attributes: { n: 1 } });
    expectVersion1(await space.read(path), id, `the answer to GET ${path}`);
    expectVersion1((await observer.take(watch, 1)).map(dataOf)[0], id, "the change event");
    const query = { namespaces: space.namespace, filter: "exists(attributes/n)" };
    await awaitIndex(space, query, [id]);
    expectVersion1((await streamSearch(space, query)).map(dataOf)[0], id, "the search event");
  }),
];
