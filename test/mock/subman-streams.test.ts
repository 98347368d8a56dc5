import { once } from "node:events";
import { describe, expect, test } from "vitest";
import type { ItemAddress } from "../../mock/state/resources/address.js";
import { expectRefusal, summary } from "../support/api.js";
import { port, startSubman, subscribers } from "../support/subman.js";

const realms = (...ids: string[]) => ({ fixtures: { "/realm": ids.map((id) => ({ id })) } });

test("E1 a listing takes its filters, and an item can be subscribed to", async () => {
  const api = await startSubman();
  const filtered = await api.live(`${subscribers}?filter_serviceId=voice`);
  expect(filtered.headers["content-type"]).toBe("text/event-stream");
  expect(summary(filtered.replay)).toEqual(["present 1001+voice", "ready"]);

  const item = await api.live("/service/voice");
  await api.patch("/service/fixedLine", {});
  await api.patch("/service/voice/profile/standard", {});
  await api.patch("/service/voice", {});
  await api.rename("/service/voice", "phone");
  await api.post("/service", { id: "voice" });
  expect(summary([...item.replay, ...(await item.take(3))])).toEqual([
    "present voice",
    "ready",
    "modify voice",
    "delete voice",
    "add voice",
  ]);
  expect((await api.subscribe("/service/gone")).status).toBe(404);
});

test("E2 E3 a present entry for each record, then ready, also when there are none", async () => {
  const api = await startSubman(realms("a", "b"));
  expect(summary((await api.live("/realm")).replay)).toEqual(["present a", "present b", "ready"]);
  expect((await api.live("/group")).replay).toMatchObject([{ event: "ready", data: {} }]);
});

test("E4 E5 E6 an entry holds the whole record as GET returns it, and a _url that leads there", async () => {
  const api = await startSubman();
  const stream = await api.live(`${subscribers}?timestamps=1`);
  await api.patch(`${subscribers}/1002%2BfixedLine`, { statusReason: "Paid" });
  const [{ data }] = await stream.take(1);
  const _url = `${subscribers}/1002+fixedLine`;
  expect(data).toEqual({
    entryUUID: expect.stringMatching(/^[\da-f-]{36}$/),
    syncOp: "modify",
    body: { ...(await api.get(`${_url}?timestamps=1`)).body, _url },
  });
});

test("E7 a record keeps its entryUUID, and a new record with its id gets another", async () => {
  const api = await startSubman(realms("a", "b"));
  const stream = await api.live("/realm");
  await api.put("/realm/a", {});
  await api.delete("/realm/a");
  await api.post("/realm", { id: "a" });
  const [a, b] = stream.replay.map(({ data }) => data.entryUUID);
  const [replaced, deleted, again] = (await stream.take(3)).map(({ data }) => data.entryUUID);
  expect([replaced, deleted]).toEqual([a, a]);
  expect(new Set([a, b, again]).size).toBe(3);
});

test("E8 a delete holds only id and _url, and each pruned child has one on its own stream", async () => {
  const api = await startSubman();
  const [clients, taggings] = [await api.live("/client"), await api.live(`${port}/qinq`)];
  await api.delete("/client/192.0.2.1?prune=true");
  expect((await clients.next())?.data.body).toEqual({ id: "192.0.2.1", _url: "/client/192.0.2.1" });
  expect(summary(await taggings.untilEnd())).toEqual(["delete 100+201", "delete 100+202"]);
});

test("E9 a stream has only its own records, and entering or leaving its filter is add or delete", async () => {
  const api = await startSubman();
  const stream = await api.live(`${subscribers}?filter_serviceStatus=suspended`);
  await api.patch("/realm/business.example.org/subscriber/2001+fixedLine", { serviceStatus: "suspended" });
  await api.patch(`${subscribers}/1003+fixedLine`, { statusReason: "Unseen" });
  await api.patch(`${subscribers}/1001+voice`, { serviceStatus: "suspended" });
  await api.patch(`${subscribers}/1002+fixedLine`, { serviceStatus: "enabled" });
  expect(summary(await stream.take(2))).toEqual(["add 1001+voice", "delete 1002+fixedLine"]);
});

test("E10 a rename is delete then add with one entryUUID", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "a", description: "x" }] } });
  const stream = await api.live("/realm");
  await api.rename("/realm/a", "b");
  const { entryUUID } = stream.replay[0].data;
  expect((await stream.take(2)).map(({ data }) => data)).toEqual([
    { entryUUID, syncOp: "delete", body: { id: "a", _url: "/realm/a" } },
    { entryUUID, syncOp: "add", body: { id: "b", description: "x", _url: "/realm/b" } },
  ]);
});

describe("E11", () => {
  test("a move is delete on the old stream and add on the new, and ends the streams below it", async () => {
    const api = await startSubman();
    const target = "/accessDevice/dslam-mill/port";
    const [from, to, below] = [
      await api.live("/client/192.0.2.1/port"),
      await api.live(target),
      await api.live(`${port}/stag`),
    ];
    const { store } = api.mock;
    const at = (path: string) => store.tree.parse(path) as ItemAddress;
    await store.write((writer) => writer.relocate(at(port), at(`${target}/1%2F2%2F3`)));

    const [[removed], [added]] = [await from.take(1), await to.take(1)];
    expect(removed.data).toMatchObject({ syncOp: "delete", body: { _url: port } });
    expect(added.data).toMatchObject({
      syncOp: "add",
      entryUUID: removed.data.entryUUID,
      body: { _url: `${target}/1%2F2%2F3` },
    });
    expect(summary(await below.untilEnd())).toEqual(["delete 300"]);
  });

  test("a cut among the deletes of a renamed parent loses none, and only then comes 404", async () => {
    const api = await startSubman();
    const stream = await api.live(subscribers);
    await api.rename("/realm/example.org", "example.net");
    const deletes = await stream.untilEnd();
    expect(deletes.map(({ data }) => data.body._url).sort()).toEqual(
      stream.replay
        .slice(0, -1)
        .map(({ data }) => data.body._url)
        .sort(),
    );
    expect(await (await api.subscribe(subscribers, deletes[0].id)).untilEnd()).toEqual(deletes.slice(1));
    expect((await api.subscribe(subscribers, deletes.at(-1)!.id)).status).toBe(404);
  });
});

test("E12 every entry has a cookie of its own", async () => {
  const api = await startSubman(realms("a", "b"));
  const stream = await api.live("/realm");
  await api.rename("/realm/a", "c");
  const ids = [...stream.replay, ...(await stream.take(2))].map(({ id }) => id);
  expect(new Set(ids.filter(Boolean)).size).toBe(5);
});

describe("E13", () => {
  test("from inside the replay: the rest of it, each missed change in order, then ready", async () => {
    const api = await startSubman(realms("a", "b", "c"));
    const { replay } = await api.live("/realm");
    await api.delete("/realm/a");
    await api.rename("/realm/c", "d");
    await api.patch("/realm/b", { description: "x" });
    const resumed = await api.subscribe("/realm", replay[0].id);
    expect(resumed.headers).not.toHaveProperty("livespec-resume");
    expect(summary(await resumed.untilReady())).toEqual([
      "present b",
      "present c",
      "delete a",
      "delete c",
      "add d",
      "modify b",
      "ready",
    ]);
  });

  test("from the delete half of a rename: the add", async () => {
    const api = await startSubman(realms("a"));
    const stream = await api.live("/realm");
    await api.rename("/realm/a", "b");
    const [removed, added] = await stream.take(2);
    expect(await (await api.subscribe("/realm", removed.id)).untilReady()).toMatchObject([added, { event: "ready" }]);
    expect(summary(await (await api.subscribe("/realm", added.id)).untilReady())).toEqual(["ready"]);
  });

  test("a filter may be spelled another way", async () => {
    const api = await startSubman();
    const url = `${api.url}/client/192.0.2.1`;
    const { replay } = await api.live(`${subscribers}?filter_portBindingClient=${url}&filter_serviceId=fixedLine`);
    const resumed = await api.subscribe(
      `${subscribers}?filter_serviceId=fixedLine&filter_portBindingClient=${encodeURIComponent(url)}`,
      replay[0].id,
    );
    expect(summary(await resumed.untilReady())).toEqual(["ready"]);
  });
});

test("E14 an oversized cookie, or one with a control character, gets 400", async () => {
  const api = await startSubman();
  const resume = (cookie: string) => api.get("/realm?subscribe=1", { "last-event-id": cookie });
  expectRefusal(await resume("x".repeat(1025)), 400, "Last-Event-ID");
  expectRefusal(await resume("x".repeat(20_000)), 400, "too long");
  expectRefusal(await resume("a\tb"), 400, "Last-Event-ID");
  expect((await api.subscribe("/realm", "x".repeat(1024))).status).toBe(200);
});

test("E15 a cookie that is unknown, altered, expired or from another stream or run restarts the replay", async () => {
  const api = await startSubman({ ...realms("a"), logLength: 2 });
  const cookieOf = async (path: string, from = api) => (await from.live(path)).replay.at(-1)!.id!;
  const expired = await cookieOf("/realm");
  for (let count = 0; count < 3; count++) await api.patch("/realm/a", {});
  const others = [
    await cookieOf("/group"),
    await cookieOf("/realm/a"),
    await cookieOf("/realm?filter_serviceProfile=/x"),
  ];
  const altered = (await cookieOf("/realm")).replace(".c0", ".c1");
  for (const cookie of [
    "nonsense",
    expired,
    altered,
    ...others,
    await cookieOf("/realm", await startSubman(realms("a"))),
  ]) {
    const stream = await api.subscribe("/realm", cookie);
    expect(stream.headers["livespec-resume"]).toBe("restarted");
    expect(summary(await stream.untilReady())).toEqual(["present a", "ready"]);
  }
});

describe("E16", () => {
  const padded = Array.from({ length: 4000 }, (_, index) => ({ id: `r${index}`, description: "x".repeat(4000) }));

  test("writes during a stalled replay come after ready, and none is lost", async () => {
    const api = await startSubman({ fixtures: { "/realm": padded } });
    const stream = await api.subscribe("/realm");
    await api.delete("/realm/r3999");
    await api.rename("/realm/r0", "first");
    const replay = await stream.untilReady();
    expect(summary(replay)).toEqual([...padded.map(({ id }) => `present ${id}`), "ready"]);
    expect(summary(await stream.take(3))).toEqual(["delete r3999", "delete r0", "add first"]);
  });

  test("a reader that falls off the log is disconnected, while a quiet stream outlives it", async () => {
    const api = await startSubman({ fixtures: { "/realm": padded }, logLength: 0 });
    const [stalled, quiet] = [await api.subscribe("/realm"), await api.live("/group")];
    const [{ id: cookie }] = await stalled.take(1);
    const { store } = api.mock;
    for (let count = 0; count < 13_000; count++)
      await store.write((writer) => writer.replace(store.tree.parse("/realm/r0") as ItemAddress, {}));
    await api.post("/group", { id: "g" });
    expect(summary(await quiet.take(1))).toEqual(["add g"]);
    await expect(stalled.untilEnd()).rejects.toThrow("aborted");
    const resumed = await api.subscribe("/realm", cookie);
    expect([resumed.headers["livespec-resume"], summary(await resumed.take(1))]).toEqual(["restarted", ["present r0"]]);
  });

  test("an idle stream gets comment lines", async () => {
    const response = await (await startSubman({ empty: true, keepAliveMs: 10 })).open("GET", "/realm?subscribe=1");
    let text = "";
    while (!/^:/m.test(text)) text += (await once(response, "data"))[0];
    expect(text).toMatch(/data: \{\}\n\n: keep-alive\n\n/);
  });
});
