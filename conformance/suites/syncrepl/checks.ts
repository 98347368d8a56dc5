import { advisory, type Rule, stated } from "../../results/report.js";
import { Deviation } from "../../results/verdicts.js";
import type { Check, Suite } from "../../runner/check.js";
import { cancelRequest, searchRequest, syncModes } from "../../wire/ldap/requests.js";
import { noSuchObject } from "../../wire/ldap/responses.js";
import { Consumer } from "./consumer.js";
import { Home } from "./home.js";
import { Subtree } from "./subtree.js";

export const syncreplGroup = "syncrepl";

const [protocolError, canceled] = [2, 118];
const [refreshOnly, persist] = [{ mode: "refreshOnly" }, { mode: "refreshAndPersist" }] as const;
const rfc = (text: string): Rule => stated("RFC 4533", text);

type Definition = (home: Home) => Check;

function check(name: string, rule: Rule, run: (subtree: Subtree) => Promise<void>): Definition {
  return (home) => ({
    name: `${syncreplGroup}/${name}`,
    target: "directory",
    rule,
    // slapd can lose changes in a resume if other connections wrote meanwhile.
    isAlone: name === "resume",
    run: async (session) => run(await Subtree.create(session, home)),
  });
}

/** What can be asked of any LDAP server that provides RFC 4533. */
export function syncreplSuite(): Suite {
  const home = new Home();
  return { checks: definitions.map((define) => define(home)), shared: home, probePath: "/" };
}

function expectEqual(subject: string, expected: number | string, actual: number | string | undefined): void {
  if (actual !== expected) throw new Deviation({ expected: `${subject} to be ${expected}`, actual: String(actual) });
}

const definitions = [
  check(
    "refresh",
    rfc("A first refresh sends each entry in scope, under its entryUUID, and then ends."),
    async (subtree) => {
      for (const parent of [subtree.inside, subtree.inside, subtree.outside]) await subtree.add("first", parent);
      for (const options of [refreshOnly, persist]) {
        const consumer = await Consumer.start(subtree, options);
        consumer.expectContent();
        for (const [uuid, { dn, attributes }] of consumer.replica.entries) {
          expectEqual(
            `the entryUUID of ${dn}`,
            uuid,
            attributes.get("entryuuid")?.join().replaceAll("-", "").toLowerCase(),
          );
        }
      }
    },
  ),

  check(
    "persist",
    rfc("An add, modify or delete is sent with that state, one UUID and all attributes."),
    async (subtree) => {
      const consumer = await Consumer.start(subtree, persist);
      const unit = await subtree.add();
      await consumer.expectNews(["add"]);
      const uuid = consumer.uuidOf(unit);
      await subtree.modify(unit);
      await consumer.expectNews(["modify"], uuid);
      await subtree.remove(unit);
      await consumer.expectNews(["delete"], uuid);
    },
  ),

  check("rename", rfc("A renamed entry reaches the consumer with its new DN and its old UUID."), async (subtree) => {
    const unit = await subtree.add();
    const consumer = await Consumer.start(subtree, persist);
    const uuid = consumer.uuidOf(unit) ?? "";
    await subtree.move(unit);
    await consumer.drain();
    consumer.expectContent();
    expectEqual(`the UUID of ${unit.dn}`, uuid, consumer.uuidOf(unit));
  }),

  check(
    "scope",
    rfc("An entry that moves into the scope is added, and one that moves out is deleted."),
    async (subtree) => {
      const consumer = await Consumer.start(subtree, persist);
      const unit = await subtree.add("first", subtree.outside);
      await subtree.move(unit, subtree.inside);
      await consumer.expectNews(["add"]);
      const uuid = consumer.uuidOf(unit);
      await subtree.move(unit, subtree.outside);
      await consumer.expectNews(["delete"], uuid);
    },
  ),

  check(
    "filter",
    rfc("An entry that comes to match the filter is added, and one that stops is deleted."),
    async (subtree) => {
      const unit = await subtree.add("other");
      const consumer = await Consumer.start(subtree, { ...persist, matching: "wanted" });
      await subtree.modify(unit, "wanted");
      await consumer.expectNews(["add"]);
      const uuid = consumer.uuidOf(unit);
      await subtree.modify(unit, "other");
      await consumer.expectNews(["delete"], uuid);
    },
  ),

  check(
    "resume",
    rfc("A consumer that resumes from any cookie ends up with the directory's content."),
    async (subtree) => {
      const change = async (): Promise<() => Promise<void>> => {
        const [modified, removed, renamed, moved] = [
          await subtree.add(),
          await subtree.add(),
          await subtree.add(),
          await subtree.add(),
        ];
        return async () => {
          await subtree.modify(modified);
          await subtree.remove(removed);
          await subtree.move(renamed);
          await subtree.move(moved, subtree.outside);
          await subtree.add();
        };
      };
      const [makeSeenChanges, makeMissedChanges] = [await change(), await change()];
      const [polled, live] = [await Consumer.start(subtree, refreshOnly), await Consumer.start(subtree, persist)];
      await makeSeenChanges();
      await live.drain();
      const checkpoints = [...polled.replica.checkpoints, ...live.replica.checkpoints.slice(0, 24)];
      if (checkpoints.length === 0) throw new Deviation({ expected: "a cookie to resume from", actual: "none" });
      await makeMissedChanges();

      for (const from of checkpoints) (await Consumer.start(subtree, { ...refreshOnly, from })).expectContent();
      await (await Consumer.start(subtree, { ...persist, from: checkpoints[0] })).expectNews([]);
    },
  ),

  check(
    "refusals",
    rfc("A missing base gets noSuchObject, and dereferencing in the search gets protocolError."),
    async (subtree) => {
      const search = {
        base: subtree.inside,
        scope: "one" as const,
        attributes: ["ou"],
        sync: { mode: syncModes.refreshOnly },
      };
      const missing = await subtree.directory.call(searchRequest({ ...search, base: `ou=missing,${subtree.root}` }));
      expectEqual("the result for a missing base", noSuchObject, missing.code);
      const dereferenced = await subtree.directory.call(searchRequest({ ...search, deref: true }));
      expectEqual("the result for derefAlways", protocolError, dereferenced.code);
    },
  ),

  check(
    "cancel",
    advisory("RFC 3909", "Cancel ends a persistent search with the result canceled."),
    async (subtree) => {
      const consumer = await Consumer.start(subtree, persist);
      await consumer.drain();
      expectEqual(
        "the result of the cancel",
        0,
        (await subtree.directory.call(cancelRequest(consumer.messageId))).code,
      );
      const { code } = await subtree.directory.connection.until(() => consumer.result, "the end of the search");
      expectEqual("the result of the search", canceled, code);
    },
  ),
];
