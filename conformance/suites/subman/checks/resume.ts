import { NotApplicable } from "../../../results/verdicts.js";
import { type Change, makeChanges } from "../changes.js";
import { differingFields } from "../compare.js";
import { cutEverywhere, expectToCatchUp } from "../cuts.js";
import { check, on } from "../define-check.js";
import { applyEntries, describeEntries } from "../entry.js";
import { rules } from "../rules.js";
import { subscribe, Subscription } from "../subscription.js";
import { missing, type Target } from "../targets.js";
import { Watch } from "../watch.js";

const basicChanges: Change[] = ["update", "remove", "rename"];
const allChanges: Change[] = [...basicChanges, "recreate", "renameTwice", "renameAndRemove"];

const onChangeableItems = (target: Target): boolean => on.items(target) && on.changeable(target);

export const resumeChecks = [
  check("resume/idle", rules.resume, on.collections, async ({ collection }) => {
    await collection.createMany(3);
    const stream = await subscribe(collection);
    await stream.drain();

    await expectToCatchUp(collection, cutEverywhere(stream));
  }),

  // With a cut after each record, every change hits a record that was sent and one that was not.
  check("resume/replay", rules.resume, on.listings, async ({ collection, random }) => {
    const records = await collection.createMany(allChanges.length + 2);
    const cuts = cutEverywhere(await subscribe(collection));
    await makeChanges(collection, records, random, allChanges);

    await expectToCatchUp(collection, cuts);
  }),

  check("resume/live", rules.resume, on.listings, async ({ collection, random }) => {
    await collection.createMany(2);
    const [seen, missed] = [await collection.createMany(3), await collection.createMany(3)];
    const stream = await subscribe(collection);
    await makeChanges(collection, seen, random, basicChanges);
    await stream.drain();
    const cuts = cutEverywhere(stream).filter(({ finishedReplay }) => finishedReplay);
    await makeChanges(collection, missed, random, basicChanges);

    await expectToCatchUp(collection, cuts);
  }),

  check("resume/twice", rules.resume, on.collections, async ({ collection, random }) => {
    const [early, late] = [await collection.createMany(3), await collection.createMany(2)];
    const cuts = cutEverywhere(await subscribe(collection));
    await makeChanges(collection, early, random, basicChanges);
    const resumed = await expectToCatchUp(collection, [...cuts.slice(0, 1), ...cuts.slice(-1)]);
    await makeChanges(collection, late, random, ["remove"]);

    await expectToCatchUp(
      collection,
      resumed.flatMap(({ stream, cut }) => cutEverywhere(stream, cut)),
    );
  }),

  check("resume/in-flight", rules.resume, on.collections, async ({ collection, random }) => {
    const records = await collection.createMany(4);
    const stream = new Subscription(collection);
    await stream.connected();
    await makeChanges(collection, records, random, basicChanges);
    await (await stream.ready()).drain();

    await expectToCatchUp(collection, cutEverywhere(stream));
  }),

  check("resume/filter", rules.resume, on.filters, async ({ collection }, field) => {
    await collection.createMany(2);
    const outsider = await collection.create(await missing(collection, field));
    const cuts = cutEverywhere(await subscribe(collection));
    await outsider.rename();

    // The outsider is not in the filtered listing, so a consumer that was sent it differs from that.
    await expectToCatchUp(collection, cuts);
  }),

  check("resume/item", rules.resume, onChangeableItems, async ({ collection }) => {
    const item = await collection.create();
    const first = await subscribe(collection, { item });
    const present = first.present(item);
    first.close();
    await collection.create();
    if (!(await item.update())) throw new NotApplicable("the server took no change to any plain field");

    const stream = new Watch(collection, { item, cookie: present.cookie, continues: first });
    const isCurrent = (): boolean =>
      stream.entries.some(({ state }) => differingFields(state, item.state).length === 0);
    await stream.until(isCurrent, `the missed change to ${item.id}`);
    const held = [...applyEntries([present, ...stream.entries]).values()];
    if (held.length !== 1) throw stream.deviation(`a consumer that holds only ${item.id}`, describeEntries(held));
  }),
];
