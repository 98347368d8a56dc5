import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { eventsOf } from "../../support/api.js";
import { asStream, startDitto } from "../../support/ditto.js";

test("D34: a reader that waits holds the search back, and then gets every match and no keep-alive", async () => {
  // Several times what the kernel buffers for one connection.
  const attributes = { text: "x".repeat(80_000) };
  const things = Array.from({ length: 400 }, (_, n) => ({ thingId: `a:t${1000 + n}`, attributes }));
  const ditto = await startDitto({ fixtures: { "/things": things }, keepAliveMs: 1 });
  onTestFinished(() => ditto.mock.stop());

  const sockets: Socket[] = [];
  const remember = (message: any) => sockets.push(message.socket);
  subscribe("http.server.request.start", remember);
  const response = await ditto.raw.open("GET", "/search/things", undefined, asStream);
  unsubscribe("http.server.request.start", remember);
  const serverSide = sockets[0]!;

  // Each round trip gives the stream more turns, until one passes in which it wrote nothing.
  for (let written = -1; written !== serverSide.bytesWritten || serverSide.writableLength === 0;) {
    written = serverSide.bytesWritten;
    expect(await ditto.read("/things/a:t1000/policyId")).toBe("a:t1000");
    expect(written).toBeLessThan((things.length * attributes.text.length) / 2);
  }
  expect(serverSide.writableLength).toBeLessThan(1_000_000);
  expect((await eventsOf(response).untilEnd()).map(({ id }) => id)).toEqual(things.map(({ thingId }) => thingId));
});
