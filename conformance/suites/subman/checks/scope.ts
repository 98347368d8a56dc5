import { NotApplicable } from "../../../results/verdicts.js";
import { check, on } from "../define-check.js";
import { expectNews, expectNext, expectSameUuid } from "../expectations.js";
import type { Field } from "../record-shape.js";
import { rules } from "../rules.js";
import { subscribe } from "../subscription.js";
import { missing, type Target } from "../targets.js";

/** A part of the id changes only by a rename. */
const onChangeableFilters = ({ filter, model }: Target): Field | undefined =>
  filter && !model.id.parts.includes(filter.name) ? filter : undefined;

/** The part of the `entry` group that is about what a stream must leave out. */
export const scopeChecks = [
  check("entry/scope", rules.scope, on.collections, async ({ collection }) => {
    const { workspace, model } = collection;
    const record = await collection.create();
    const stream = await subscribe(collection);

    // Writes beside, above and below the collection. An entry for any of them has a _url that gives it away.
    if (model.parent !== undefined) await (await (await workspace.sandbox(model.path)).create()).remove();
    await collection.parent?.update();
    for (const child of workspace.childrenOf(model)) {
      await (await workspace.sandboxBelow(record, child).create()).remove();
    }
    await expectNews(stream, []);
  }),

  check("entry/filter", rules.scope, on.filters, async ({ collection }, field) => {
    const stream = await subscribe(collection);
    const outsider = await collection.create(await missing(collection, field));
    await outsider.update();
    await outsider.remove();

    await expectNews(stream, []);
  }),

  check("entry/crossing", rules.crossing, onChangeableFilters, async ({ collection }, field) => {
    const outside = await missing(collection, field);
    const record = await collection.create(outside);
    const stream = await subscribe(collection);

    if (!(await record.set(field, collection.filter[field.name]))) {
      throw new NotApplicable(`the server took no change to ${field.name}`);
    }
    await expectNews(stream, [["add", record]]);
    await record.set(field, outside[field.name]);
    await expectNews(stream, [["delete", record]]);
  }),

  check("entry/item", rules.live, on.items, async ({ collection }) => {
    const item = await collection.create();
    const stream = await subscribe(collection, { item });
    const entries = [stream.present(item)];

    // The item's own changes are the sentinels: an entry for its sibling would come first.
    await collection.create();
    if (await item.update()) entries.push(...(await expectNext(stream, "modify", item)));
    await item.remove();
    expectSameUuid(stream, [...entries, ...(await expectNext(stream, "delete", item))]);
  }),
];
