import { on } from "node:events";
import { EventSource } from "eventsource";
import { expect, onTestFinished, test } from "vitest";
import { startSubman } from "../support/subman.js";

test("the eventsource package sees the replay and a rename, and resumes between its halves", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "a" }] } });
  function follow(headers = {}) {
    const source = new EventSource(`${api.url}/realm?subscribe=1`, {
      fetch: (url, init) => fetch(url, { ...init, headers: { ...init.headers, ...headers } }),
    });
    onTestFinished(() => source.close());
    const [entries, readies] = [on(source, "entry"), on(source, "ready")];
    const nextEntry = async () => {
      const [{ data, lastEventId }] = (await entries.next()).value;
      return { ...JSON.parse(data), lastEventId };
    };
    return { nextEntry, ready: readies.next() };
  }

  const first = follow();
  const { entryUUID } = await first.nextEntry();
  await first.ready;
  await api.rename("/realm/a", "b");
  const [removed, added] = [await first.nextEntry(), await first.nextEntry()];
  expect([removed, added]).toMatchObject([
    { syncOp: "delete", entryUUID, body: { id: "a" } },
    { syncOp: "add", entryUUID, body: { id: "b" } },
  ]);
  expect(await follow({ "Last-Event-ID": removed.lastEventId }).nextEntry()).toEqual(added);
});
