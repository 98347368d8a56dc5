import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { BerWriter } from "../../common/ber/ber-writer.js";
import { type Report, verify } from "../../conformance/index.js";
import { contract as semp } from "../../generated/semp/contract.js";
import { startMock as startSemp } from "../../generated/semp/mock.js";
import { contract as subman } from "../../generated/subman/contract.js";
import { startProxy } from "../conformance/proxy.js";
import { after, startSempProxy } from "../conformance/semp-proxy.js";
import { contractFor, mockUrl, serve, withOutcome } from "../conformance/servers.js";
import { mebibyte, nested } from "../support/capped.js";
import { contractOf, json, openapi } from "../support/contracts.js";

// answers.test.ts has the limits on the size of one event and one body.

const complaintsIn = (report: Report) => withOutcome(report, "failed").map(({ findings }) => findings[0].actual);

test.for([
  { depth: 1000, complaints: [] },
  { depth: 1001, complaints: ["the body is nested over 1000 levels deep"] },
])("a body of $depth levels", async ({ depth, complaints }) => {
  const { contract } = await contractOf(openapi({ "/tree": { get: { responses: { 200: json({ type: "array" }) } } } }));
  let requests = 0;
  const url = await serve((_, response) =>
    // The first request only shows that the server is there.
    response.writeHead(200, { "content-type": "application/json" }).end(requests++ === 0 ? "[]" : nested(depth)),
  );
  expect(complaintsIn(await verify({ contract, url }))).toEqual(complaints);
});

test("a SubMan replay that goes on past 128 MiB fails its check", async () => {
  const url = await startProxy(await mockUrl(), {
    frame: (frame, { earlier }) => (earlier.length === 0 ? [frame] : []),
    write(frame, response) {
      const event = `event: entry\nid: ${frame.id}\ndata: ${JSON.stringify(frame.data)}${" ".repeat(4 * mebibyte)}\n\n`;
      const more = (error?: Error | null): unknown => error ?? response.write(event, more);
      more();
    },
  });
  const options = { only: ["ready/as-found"], readOnly: true, timeout: 60_000 };
  const report = await verify({ contract: contractFor("/realm"), url, ...options });
  expect(complaintsIn(report)).toEqual(["more than 128 MiB of entries"]);
});

test("a SEMP listing fails its check after 500 pages", async () => {
  const mock = await startSemp();
  onTestFinished(() => mock.stop());
  const cursors: string[] = [];
  const endless = after((body, { url }) => {
    if (!url.pathname.endsWith("/config/msgVpns")) return;
    body.meta.paging = { cursorQuery: "more", nextPageUri: `${url.origin}${url.pathname}?cursor=more` };
  });
  const url = await startSempProxy(mock.url, (call, forward) => {
    cursors.push(...call.url.searchParams.getAll("cursor"));
    call.url.searchParams.delete("cursor");
    return endless(call, forward);
  });
  const report = await verify({ contract: semp, url, only: ["as-found/paging"], readOnly: true });
  const complaints = complaintsIn(report);
  expect(new Set(complaints)).toEqual(new Set(["there were more than 500"]));
  expect(cursors).toHaveLength(499 * complaints.length);
});

test("an LDAP connection is closed after 32 MiB", async () => {
  // An intermediate response to the bind, which is message 1.
  const filler = BerWriter.encode((ber) =>
    ber.sequence(() => (ber.integer(1), ber.nested(0x79, () => ber.bytes(Buffer.alloc(mebibyte), 0x81)))),
  );
  const server = createServer((socket) => {
    const more = (error?: Error | null): unknown => error ?? socket.write(filler, more);
    socket.on("error", () => undefined).once("data", () => more());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const url = `ldap://127.0.0.1:${(server.address() as AddressInfo).port}`;
  await expect(
    verify({ contract: subman, url: await mockUrl(), ldap: { url }, only: ["syncrepl"], timeout: 60_000 }),
  ).rejects.toThrow("it went on past 32 MiB");
});
