import { isEventStream, withQuery } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectStatus, expectThat } from "../expect.js";
import { Observer } from "../observer.js";
import { rules } from "../rules.js";
import type { Workspace } from "../workspace.js";
import { withValue } from "./parts.js";
import { fullBody } from "./things.js";

/** A write below a Thing, and what its event holds beside the thingId. */
type Step = [method: string, pointer: string, body: unknown, payload: unknown];

const check = checksOn(targets.changes);
const readingCheck = checksOn(targets.changes, "reads");
const keepAlives = { count: 2, interval: 1000 };
const burstLength = 20;

const put = (pointer: string, value: unknown): Step => ["PUT", pointer, value, withValue({}, pointer, value)];

async function play(space: Workspace, steps: Step[]): Promise<void> {
  const observer = await Observer.in(space);
  const watch = await observer.watch();
  const { id, path } = await space.create(fullBody);
  await observer.take(watch, 1);
  for (const [method, pointer, body, payload] of steps) {
    await space.write(method, path + pointer, body);
    await observer.expect(watch, [withValue(payload, "/thingId", id)]);
  }
}

export const changeChecks = [
  readingCheck("changes/keep-alive", rules.keepAlive, async (space) => {
    const { session } = space;
    const path = withQuery("/things", { ids: space.newId() });
    let seen = 0;
    const stream = session.openStream({
      path,
      onHead(head) {
        expectStatus(head, 200, `the stream ${path}`, rules.opens);
        expectThat(isEventStream(head), "an event stream", head.headers["content-type"], rules.opens);
      },
      onEvent: ({ data }) => (seen += Number(data === "")),
    });
    const patience = keepAlives.count * keepAlives.interval + session.setup.connection.timeout;
    const deadline = performance.now() + patience;
    const isOver = (): boolean => seen >= keepAlives.count || performance.now() >= deadline;
    while (!isOver() && !stream.hasEnded) await stream.activity(deadline - performance.now());
    await stream.until(isOver, { expected: "an idle stream to stay open" });
    expectThat(seen >= keepAlives.count, `${keepAlives.count} empty events within ${patience / 1000} s`, seen);
  }),

  check("changes/accept", rules.opens, async (space) => {
    const observer = await Observer.in(space);
    const head = await space.headOfStream("/things", { ids: observer.sentinel.id }, { accept: "*/*" });
    expectStatus(head, 200, "GET /things with Accept: */*");
    expectThat(!isEventStream(head), "JSON for Accept: */*", head.headers["content-type"]);
    const watch = await observer.watch({ namespaces: undefined });
    const things = [await space.create(), await space.create({}, space.newId(`${space.namespace}.other`))];
    await observer.expect(
      watch,
      things.map(({ whole }) => whole),
    );
  }),

  check("changes/framing", rules.framing, async (space) => {
    const observer = await Observer.in(space);
    const watch = await observer.watch();
    await space.create(fullBody);
    const events = await observer.take(watch, 1);
    expectEqual(events.length, 1, "the number of events for one creation");
    for (const { type, lastEventId, data } of events) {
      expectThat(type === "message", "an event without a type", type);
      expectThat(lastEventId === "", "an event without an id", lastEventId);
      expectThat(!/\s/.test(data.replace(/"(?:\\.|[^"\\\n])*"/g, "")), "one line of compact JSON", data);
    }
  }),

  check("changes/no-snapshot", rules.noSnapshot, async (space) => {
    const observer = await Observer.in(space);
    // Once this stream has the creations, they are no longer on their way to a later one.
    const witness = await observer.watch();
    const [{ id }] = [await space.create(fullBody), await space.create()];
    await observer.take(witness, 2);
    for (const lastEventId of [undefined, id, "0"]) await observer.expect(await observer.watch({ lastEventId }), []);
  }),

  check("changes/each-write", rules.framing, async (space) => {
    const observer = await Observer.in(space);
    const watches = [await observer.watch(), await observer.watch()];
    const { id, path, whole } = await space.create({ attributes: { n: 0 } });
    const values = Array.from({ length: burstLength }, (_, index) => index + 1);
    for (const n of values) await space.write("PUT", `${path}/attributes/n`, n);
    await space.send("PUT", `${path}/attributes/n`, -1, { headers: { "if-match": '"hash:0"' } });
    await space.send("DELETE", `${path}/attributes/none`);
    const payloads = [whole, ...values.map((n) => ({ thingId: id, attributes: { n } }))];
    for (const watch of watches) await observer.expect(watch, payloads);
  }),

  check("changes/whole", rules.wholePayload, async (space) => {
    const observer = await Observer.in(space);
    const watch = await observer.watch();
    const { id, path, whole } = await space.create(fullBody);
    await observer.expect(watch, [whole]);
    const replacement = { thingId: id, policyId: id, attributes: { site: "dock", floor: 2 } };
    await space.write("PUT", path, replacement);
    await observer.expect(watch, [replacement]);
  }),

  check("changes/part", rules.partPayload, (space) =>
    play(space, [
      put("/features/fan/properties/rpm", 901),
      put("/features/fan/desiredProperties/rpm", 5),
      put("/features/fan/properties", { on: false }),
      put("/features/lamp", { properties: { on: true } }),
      put("/features", { pump: { properties: { bar: 3 } } }),
      put("/attributes/size/w", [4]),
      put("/attributes/new", { a: { b: 1 } }),
      put("/attributes", { site: "yard" }),
      put("/definition", "org.example:fan:2.0.0"),
    ]),
  ),

  check("changes/patch", rules.patchPayload, (space) =>
    play(space, [
      ["PATCH", "", { attributes: { note: null, q: 1 } }, { attributes: { q: 1 } }],
      ["PATCH", "/attributes/size", { w: 9, h: null }, { attributes: { size: { w: 9 } } }],
      ["PATCH", "", { attributes: { site: "dock", q: 2 } }, { attributes: { site: "dock", q: 2 } }],
      ["PATCH", "/features/fan/properties/rpm", 5, { features: { fan: { properties: { rpm: 5 } } } }],
      ["PATCH", "/attributes/site", null, { attributes: { site: {} } }],
    ]),
  ),

  check("changes/delete", rules.deletePayload, (space) => {
    const pointers = ["/attributes/site", "/features/fan/properties/rpm", "/features/pump", "/attributes", ""];
    return play(
      space,
      pointers.map((pointer) => ["DELETE", pointer, undefined, {}]),
    );
  }),
];
