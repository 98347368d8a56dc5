import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../mock/state/directory/refusal.js";
import type { ItemAddress } from "../../mock/state/resources/address.js";
import type { WireEvent } from "../support/api.js";
import { startSubman } from "../support/subman.js";

type Subman = Awaited<ReturnType<typeof startSubman>>;

const realm = fc.constantFrom("a", "a", "a", "b", "c");
const id = fc.constantFrom("1+s", "2+s", "3+s", "4+s");
const serviceStatus = fc.constantFrom("enabled", "disabled");
const kinds = [
  "create",
  "create",
  "change",
  "change",
  "rename",
  "move",
  "delete",
  "createRealm",
  "renameRealm",
  "prune",
] as const;
const step = fc.record({ kind: fc.constantFrom(...kinds), realm, otherRealm: realm, id, otherId: id, serviceStatus });
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

async function perform(api: Subman, { kind, realm, otherRealm, id, otherId, serviceStatus }: Step) {
  const url = `/realm/${realm}/subscriber/${id}`;
  const { store } = api.mock;
  const at = (path: string) => store.tree.parse(path) as ItemAddress;
  const actions = {
    create: () => api.post(`/realm/${realm}/subscriber`, { id, serviceStatus }),
    change: () => api.patch(url, { serviceStatus, statusReason: otherId }),
    rename: () => api.rename(url, otherId),
    move: async () =>
      store.write((writer) => writer.relocate(at(url), at(`/realm/${otherRealm}/subscriber/${otherId}`))),
    delete: () => api.delete(url),
    createRealm: () => api.post("/realm", { id: realm }),
    renameRealm: () => api.rename(`/realm/${realm}`, otherRealm),
    prune: () => api.delete(`/realm/${realm}?prune=true`),
  };
  const outcome = await actions[kind]().catch((error) => expect(error).toBeInstanceOf(Refusal));
  if (outcome && "status" in outcome) expect(outcome.status).toBeLessThan(500);
}

/** A strict consumer: it also fails on an event that does not fit what it holds. */
function consume(events: WireEvent[]) {
  const held = new Map<string, any>();
  for (const { data } of events.filter(({ event }) => event === "entry")) {
    const { _url, ...record } = data.body;
    expect(held.has(data.entryUUID), `${data.syncOp} of ${_url}`).toBe(
      data.syncOp === "modify" || data.syncOp === "delete",
    );
    if (data.syncOp === "delete") held.delete(data.entryUUID);
    else held.set(data.entryUUID, record);
  }
  return [...held.values()].sort((a, b) => a.id.localeCompare(b.id));
}

async function catchUp(api: Subman, path: string, cookie?: string) {
  const stream = await api.subscribe(path, cookie);
  const events = stream.status === 404 ? [] : await stream.untilReady();
  stream.close();
  return events;
}

const three = ["1+s", "2+s", "3+s"].map((id) => ({ id, serviceStatus: id === "2+s" ? "disabled" : "enabled" }));
const fixtures = {
  "/service": [{ id: "s" }],
  "/realm": [{ id: "a" }, { id: "b" }],
  "/realm/a/subscriber": three,
  "/realm/b/subscriber": three,
};

test.for([
  "/realm/a/subscriber",
  "/realm/a/subscriber?filter_serviceStatus=enabled",
  "/realm/a/subscriber/1+s",
  "/realm",
])("E13 cut after any event, a consumer of %s ends up equal to the listing", async (path) => {
  const steps = fc.array(step, { maxLength: 12, size: "max" });
  const property = fc.asyncProperty(steps, steps, async (whileConnected, whileAway) => {
    const api = await startSubman({ fixtures });
    const live = await api.subscribe(path);
    const received = await live.untilReady();
    const readyCookie = received.at(-1)!.id;
    for (const each of whileConnected) await perform(api, each);
    // The live stream must agree with a resume, which also says how many events to wait for.
    const missed = (await catchUp(api, path, readyCookie)).filter(({ event }) => event === "entry");
    const heard = await live.take(missed.length);
    expect(heard).toEqual(missed.slice(0, heard.length));
    received.push(...missed);
    live.close();
    for (const each of whileAway) await perform(api, each);

    const { status, body } = await api.get(path);
    const listing = (status === 404 ? [] : [body].flat()).sort((a, b) => a.id.localeCompare(b.id));
    for (const [index, { id }] of received.entries()) {
      expect(consume([...received.slice(0, index + 1), ...(await catchUp(api, path, id))])).toEqual(listing);
    }
    await api.mock.stop();
  });
  await fc.assert(property, { seed: 4533, numRuns: 40 });
});
