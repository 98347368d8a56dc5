import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectThat, isUtcTime, valueAt } from "../expect.js";
import { Observer, orSentinel } from "../observer.js";
import { rules } from "../rules.js";
import { dataOf } from "../search.js";
import type { WatchOptions } from "../watch.js";
import type { Workspace } from "../workspace.js";

interface Scene {
  thingId: string;
  /** Writes below the Thing, and expects these payloads of it. One that equals `tolerated` may come as well. */
  step: (
    write: [method: string, pointer: string, body?: unknown],
    wanted: unknown[],
    tolerated?: unknown,
  ) => Promise<void>;
}

const check = checksOn(targets.changes);
const rpm = "/features/fan/properties/rpm";
const fanAt = (value: number): object => ({ features: { fan: { properties: { rpm: value } } } });
const atDock = orSentinel('eq(attributes/site,"dock")');

/** A Thing whose creation has passed, and a stream with the given parameters. */
async function sceneFor(space: Workspace, options: WatchOptions): Promise<Scene> {
  const observer = await Observer.in(space);
  const witness = await observer.watch();
  const { id, path } = await space.create({
    attributes: { site: "dock", size: { w: 2, h: 3 } },
    features: { fan: { properties: { rpm: 1, on: true } }, pump: { properties: { rpm: 40, bar: 2 } } },
  });
  await observer.take(witness, 1);
  const watch = await observer.watch(options);
  return {
    thingId: id,
    async step([method, pointer, body], wanted, tolerated) {
      await space.write(method, path + pointer, body);
      await observer.expect(watch, wanted, tolerated);
    },
  };
}

export const subscriptionChecks = [
  check("subscription/allow-lists", rules.allowLists, async (space) => {
    const { namespace } = space;
    const observer = await Observer.in(space);
    const [child, longer] = [`${namespace}.sub`, `${namespace}x`];
    const ids = [`${namespace}:a`, `${namespace}:ab`, `${child}:a`, `${longer}:a`];
    const listed = [observer.sentinel.id, ids[0], ids[2]].join(",");
    const cases = [
      { watch: await observer.watch({ ids: listed, namespaces: undefined }), passes: [0, 2] },
      { watch: await observer.watch({ namespaces: namespace }), passes: [0, 1] },
      { watch: await observer.watch({ namespaces: `${child},${namespace}` }), passes: [0, 1, 2] },
      { watch: await observer.watch({ ids: listed, namespaces: namespace }), passes: [0] },
    ];
    const created: unknown[] = [];
    for (const id of ids) created.push((await space.create({}, id)).whole);
    for (const { watch, passes } of cases)
      await observer.expect(
        watch,
        passes.map((index) => created[index]),
      );
  }),

  check("subscription/fields", rules.fields, async (space) => {
    const bare = await sceneFor(space, { fields: "attributes(mark,size/w)" });
    await bare.step(["PUT", "/attributes/size", { w: 5, h: 6 }], [{ attributes: { size: { w: 5 } } }]);
    await bare.step(["PUT", rpm, 2], []);
    await bare.step(["PUT", "/attributes/site", "yard"], []);
  }),

  check("subscription/fields-with-id", rules.fields, async (space) => {
    const { thingId, step } = await sceneFor(space, { fields: "thingId,attributes" });
    await step(["PATCH", "", { attributes: { n: 1 }, ...fanAt(2) }], [{ thingId, attributes: { n: 1 } }]);
    // Ditto's source sends the bare id here, and its documentation nothing.
    await step(["PUT", rpm, 3], [], { thingId });
  }),

  check("subscription/special-fields", rules.specialFields, async (space) => {
    const observer = await Observer.in(space);
    const watch = await observer.watch({ fields: "thingId,attributes,_revision,_modified" });
    const { path } = await space.create({ attributes: { n: 1 } });
    await space.write("PUT", `${path}/attributes/n`, 2);
    await space.write("PATCH", path, { attributes: { n: 3 } });
    const payloads = (await observer.take(watch, 3)).map(dataOf);
    expectEqual(
      payloads.map((payload) => valueAt(payload, "_revision")),
      [1, 2, 3],
      "the _revision of each event",
    );
    const times = payloads.map((payload) => valueAt(payload, "_modified"));
    expectThat(times.every(isUtcTime), "a _modified in ISO 8601 and UTC in each event", times);
  }),

  check("subscription/extra-fields", rules.extraFields, async (space) => {
    const { thingId, step } = await sceneFor(space, { extraFields: "attributes(site,size/h,none)" });
    await step(["PUT", rpm, 2], [{ thingId, attributes: { site: "dock", size: { h: 3 } }, ...fanAt(2) }]);
    await step(["PUT", "/attributes/size/w", 5], [{ thingId, attributes: { site: "dock", size: { w: 5, h: 3 } } }]);
    await step(["PUT", "/attributes/site", "yard"], [{ thingId, attributes: { site: "yard", size: { h: 3 } } }]);
    await step(["PUT", rpm, 3], [{ thingId, attributes: { site: "yard", size: { h: 3 } }, ...fanAt(3) }]);
  }),

  check("subscription/extra-wildcard", rules.wildcard, async (space) => {
    const { thingId, step } = await sceneFor(space, { extraFields: "features/*/properties/rpm" });
    const features = { fan: { properties: { rpm: 1 } }, pump: { properties: { rpm: 40 } } };
    await step(["PUT", "/attributes/n", 1], [{ thingId, attributes: { n: 1 }, features }]);
  }),

  check("subscription/filter", rules.filter, async (space) => {
    const { thingId, step } = await sceneFor(space, { filter: atDock });
    await step(["PUT", rpm, 2], []);
    await step(["PUT", "/attributes/site", "yard"], []);
    await step(["PUT", "/attributes/site", "dock"], [{ thingId, attributes: { site: "dock" } }]);
  }),

  check("subscription/filter-extras", rules.order, async (space) => {
    const { thingId, step } = await sceneFor(space, { filter: atDock, extraFields: "attributes/site" });
    await step(["PUT", rpm, 2], [{ thingId, attributes: { site: "dock" }, ...fanAt(2) }]);
    await step(["PUT", "/attributes/site", "yard"], []);
    await step(["PUT", rpm, 3], []);
  }),

  check("subscription/order", rules.order, async (space) => {
    const fields = "thingId,features,attributes/mark";
    const { thingId, step } = await sceneFor(space, { filter: atDock, extraFields: "attributes/site", fields });
    await step(["PUT", rpm, 2], [{ thingId, ...fanAt(2) }]);
    await step(["PATCH", "", { attributes: { site: "yard" }, ...fanAt(3) }], []);
    await step(["PATCH", "", { attributes: { site: "dock" }, ...fanAt(4) }], [{ thingId, ...fanAt(4) }]);
  }),
];
