import type { JsonObject } from "../../../../runtime/base/json.js";
import type { Rule } from "../../../results/report.js";
import { Deviation, NotApplicable } from "../../../results/verdicts.js";
import { differingFields } from "../compare.js";
import { bareCheck, type Definition, on, withAccess } from "../define-check.js";
import { existingCollection } from "../existing.js";
import { expectDistinctUuids, mismatches } from "../expectations.js";
import { expectAnswer, expectThat, objectIn } from "../rest/expect.js";
import { expectWellFormedTimestamps } from "../rest/read.js";
import { restRules } from "../rest/rules.js";
import { rules } from "../rules.js";
import type { Sandbox } from "../sandbox.js";
import { subscribe } from "../subscription.js";
import { Watch } from "../watch.js";
import { expectBadCookiesRefused } from "./cookies.js";

const tries = 3;

/** With no sentinel to order things by, someone's write can explain a mismatch. Only one that persists counts. */
function check(name: string, rule: Rule, run: (collection: Sandbox) => Promise<void>): Definition {
  const definition = bareCheck(name, rule, on.collections, async (workspace, { model }) => {
    for (let left = tries; ; left -= 1) {
      try {
        return await run(await existingCollection(workspace, model.path));
      } catch (error) {
        if (!(error instanceof Deviation) || error.details.stalled || left === 1) throw error;
      }
    }
  });
  return withAccess("reads-instead", definition);
}

/** Looks at the listing before and after, and tells which records were the same both times. */
async function whileWatching<T>(
  collection: Sandbox,
  look: () => Promise<T>,
): Promise<{ seen: T; listing: Map<string, JsonObject>; isSteady: (id: string) => boolean }> {
  const [before, seen, listing] = [await collection.list(), await look(), await collection.list()];
  return { seen, listing, isSteady: (id) => differingFields(before.get(id) ?? {}, listing.get(id) ?? {}).length === 0 };
}

/** What a read-only run checks, on the records that are there. No value of theirs goes into a finding. */
export const readOnlyChecks = [
  check("ready/as-found", rules.replay, async (collection) => {
    const {
      seen: stream,
      listing,
      isSteady,
    } = await whileWatching(collection, () => subscribe(collection, { keepOthers: true }));
    stream.close();
    expectDistinctUuids(stream, stream.replay);
    const stray = stream.replay.find(({ op }) => op !== "present");
    if (stray) throw stream.deviation("only present before ready", `${stray.op} ${stray.id}`);
    const changed = new Set(stream.entries.filter(({ live }) => live).map(({ id }) => id));
    const [problem] = mismatches(stream.replay, listing, (id) => isSteady(id) && !changed.has(id)).values();
    if (problem) throw stream.deviation("a replay that equals the listing", problem);
  }),

  check("resume/as-found", rules.resume, async (collection) => {
    const first = await subscribe(collection, { keepOthers: true });
    first.close();
    const [received, ...unsent] = first.replay;
    if (!received || unsent.length === 0) throw new NotApplicable("a cut in the replay takes two existing records");

    const stream = new Watch(collection, { cookie: received.cookie, continues: first, keepOthers: true });
    const lacking = new Map(unsent.map(({ uuid, id }) => [uuid, id]));
    const isComplete = (): boolean => {
      for (const { uuid } of stream.entries.splice(0)) lacking.delete(uuid);
      return lacking.size === 0;
    };
    await stream
      .until(isComplete, `the rest of a replay that was cut after ${received.id}`)
      .catch(async (error: unknown) => {
        // A record that has gone since need not be mentioned to a consumer that never had it.
        const listing = await collection.list();
        const isSilent = error instanceof Deviation && error.details.stalled;
        if (!isSilent || [...lacking.values()].some((id) => listing.has(id))) throw error;
      });
  }),

  check("resume/bad-cookie-as-found", rules.badCookie, expectBadCookiesRefused),

  check("rest/as-found", restRules.listing, async (collection) => {
    const [id] = (await collection.list()).keys();
    if (id === undefined) throw new NotApplicable("the collection is empty, and the run is read-only");
    const path = collection.pathOf(id);
    const { seen, listing, isSteady } = await whileWatching(collection, () =>
      expectAnswer(collection, ["read", path], 200),
    );
    const differing = isSteady(id) ? differingFields(objectIn(seen), listing.get(id) ?? {}) : [];
    expectThat(differing.length === 0, `${path} to be as it is listed`, `a difference in ${differing.join(", ")}`);
    expectThat(
      ![...listing.values()].some((state) => "_url" in state),
      `no _url in ${collection.path}`,
      "a record with one",
    );
    const stamped = await expectAnswer(collection, ["read", `${path}?timestamps=true`], 200, restRules.timestamps);
    expectWellFormedTimestamps(objectIn(stamped), restRules.timestamps);
  }),

  check("rest/missing-as-found", restRules.missing, async (collection) => {
    const { id } = await collection.claim(
      Object.fromEntries(Object.keys(collection.model.foreignKeys).map((name) => [name, collection.workspace.label()])),
    );
    if ((await collection.list()).has(id)) throw new NotApplicable("the id that the check chose is taken");
    await expectAnswer(collection, ["read", collection.pathOf(id)], 404);
  }),
];
