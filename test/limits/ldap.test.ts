import { once } from "node:events";
import { connect } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { BerWriter } from "../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../common/ber/message-splitter.js";
import { readEnvelope, writeEnvelope } from "../../mock/state/ldap/codec/envelope.js";
import type { Filter } from "../../mock/state/ldap/codec/filter.js";
import { oids } from "../../mock/state/ldap/codec/oids.js";
import { readResponse } from "../../mock/state/ldap/codec/responses.js";
import { syncRequestControl } from "../../mock/state/ldap/codec/sync-messages.js";
import { writeRequest } from "../../mock/state/ldap/codec/write-request.js";
import type { ItemAddress } from "../../mock/state/resources/address.js";
import { LdapClient, searchFor } from "../../mock/state/upstream/ldap-client.js";
import { expectRefusal } from "../support/api.js";
import { mebibyte, nested, startCappedMock } from "../support/capped.js";
import { admin, brief, realmDn, suffix, syncFrom } from "../support/ldap.js";
import { startSubman } from "../support/subman.js";

const refusal = (code: number, naming: string) => ({ code, message: expect.stringContaining(naming) });
const present: Filter = { kind: "present", attribute: "cn" };
const base = searchFor(suffix, "base", []);
const persist = { isEndless: true, controls: [syncRequestControl({ persists: true })] };

async function adminAt(url: string) {
  const client = new LdapClient(new URL(url));
  onTestFinished(() => client.close());
  await client.send({ type: "bind", version: 3, dn: admin, password: Buffer.from("secret") });
  return (...[request, options]: Parameters<LdapClient["send"]>) =>
    client.send(request, { isEndless: true, ...options }).then(
      () => ({ code: 0, message: "" }),
      ({ code, message }) => ({ code, message }),
    );
}

/** The first answer to some bytes, on a connection of their own. */
async function answerTo(url: string, bytes: Buffer) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(bytes);
  const splitter = new MessageSplitter();
  splitter.push((await once(socket, "data"))[0]);
  socket.destroy();
  return readResponse(readEnvelope(splitter.next()!));
}

/** A request that is almost 16 MiB of one tiny element. */
function crowded(write: (writer: BerWriter, crowd: (hex: string, tag: number) => void) => void) {
  return BerWriter.encode((writer) =>
    writeEnvelope(writer, 1, () =>
      write(writer, (hex, tag) => writer.bytes(Buffer.alloc(15 * mebibyte, hex, "hex"), tag)),
    ),
  );
}

test("LDAP refuses messages and requests past each limit", async () => {
  const { ldapUrl, output } = await startCappedMock("subman");
  const send = await adminAt(ldapUrl);

  expect(await answerTo(ldapUrl, Buffer.from("308401000001", "hex"))).toMatchObject(refusal(2, "over 16777216 bytes"));
  const controls = crowded((writer, crowd) => (writer.bytes("", 0x4a), crowd("30020400", 0xa0)));
  expect(await answerTo(ldapUrl, controls)).toMatchObject(refusal(2, "over 100 controls"));
  const attributes = crowded((writer, crowd) =>
    writer.nested(0x68, () => (writer.bytes(""), crowd("300404003100", 0x30))),
  );
  expect(await answerTo(ldapUrl, attributes)).toMatchObject(refusal(11, "1000 attributes or changes"));
  const values = crowded((writer, crowd) =>
    writer.nested(0x68, () => {
      writer.bytes("");
      writer.sequence(() => writer.sequence(() => (writer.bytes("cn"), crowd("0401ff", 0x31))));
    }),
  );
  expect(await answerTo(ldapUrl, values)).toMatchObject(refusal(11, "100000 values"));

  const not = (depth: number): Filter => (depth === 1 ? present : { kind: "not", filter: not(depth - 1) });
  const or = (terms: number): Filter => ({ kind: "or", filters: Array(terms - 1).fill(present) });
  const search = (filter: Filter) => send({ ...base, filter });
  expect(await search(not(101))).toMatchObject(refusal(2, "nested over 100 levels"));
  expect(await search(or(10_001))).toMatchObject(refusal(11, "10000 terms"));
  expect(await search({ kind: "substrings", attribute: "cn", any: Array(10_000).fill("a") })).toMatchObject(
    refusal(11, "10000 terms"),
  );
  expect(await search({ kind: "equal", attribute: "cn", value: "a".repeat(mebibyte) })).toMatchObject(
    refusal(11, "1048576 bytes"),
  );
  expect(await send({ ...base, attributes: Array(1001).fill("cn") })).toMatchObject(refusal(11, "1000 attributes"));
  expect(await send({ type: "delete", dn: "a=b,".repeat(3 * mebibyte) })).toMatchObject(
    refusal(34, "65536 characters"),
  );

  const setJson = (json: string) =>
    send({
      type: "modify",
      dn: realmDn,
      modifications: [{ operation: "replace", name: "livespecJson", values: [json] }],
    });
  expect(await setJson(`{"a":${nested(100)}}`)).toMatchObject(refusal(19, "nested over 100 levels"));
  expect(await setJson(`{"a":${nested(7 * mebibyte)}}`)).toMatchObject(refusal(21, "must be one JSON object"));
  expect(await setJson('{"a":1e999}')).toMatchObject(refusal(19, "a is a number beyond"));

  expect([await search(not(100)), await search(or(10_000))]).toMatchObject([{ code: 0 }, { code: 0 }]);
  for (let count = 0; count < 1000; count++) void send(base, persist);
  expect(await send(base)).toMatchObject(refusal(51, "1000 searches open"));
  expect(await (await adminAt(ldapUrl))(base)).toMatchObject({ code: 0 });
  expect(output.stderr).toBe("");
});

test("a connection keeps 16 unfinished paged searches, and refuses the cookie of an older one", async () => {
  const { mock } = await startSubman();
  const socket = connect(Number(new URL(mock.ldapUrl).port), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  const [splitter, chunks] = [new MessageSplitter(), socket[Symbol.asyncIterator]()];
  let id = 0;
  async function page(cookie: Buffer = Buffer.alloc(0)) {
    const value = BerWriter.encode((writer) => writer.sequence(() => (writer.integer(1), writer.bytes(cookie))));
    const search = (writer: BerWriter) => writeRequest(writer, searchFor(suffix, "sub", []));
    socket.write(
      BerWriter.encode((writer) =>
        writeEnvelope(writer, ++id, () => search(writer), [{ oid: oids.pagedResults, value }]),
      ),
    );
    for (;;) {
      const message = splitter.next();
      if (!message) {
        splitter.push((await chunks.next()).value);
        continue;
      }
      const envelope = readEnvelope(message);
      const response = readResponse(envelope);
      // The control's value ends with the cookie, which is a UUID.
      if (response?.kind === "result") return { ...response, cookie: envelope.controls[0]?.value?.subarray(-36) };
    }
  }

  const cookies = [];
  for (let count = 0; count < 17; count++) cookies.push((await page()).cookie);
  expect(await page(cookies[0])).toMatchObject(refusal(53, "the paging cookie is old"));
  for (const cookie of cookies.slice(1)) expect(await page(cookie)).toMatchObject({ code: 0 });
});

test("many changes to a large attribute are not quadratic, over LDAP or as lines of LDIF", async () => {
  const dn = `cn=a,${suffix}`;
  const lines = Array.from({ length: 50_000 }, (_, index) => `description: ${index}\n`);
  const { mock } = await startSubman({
    fixtures: { ldif: [`dn: ${dn}\nobjectClass: device\ncn: a\n${lines.join("")}`] },
  });
  const modifications = Array.from({ length: 1000 }, (_, index) => ({
    operation: "delete" as const,
    name: "description",
    values: [String(index)],
  }));
  expect(await (await adminAt(mock.ldapUrl))({ type: "modify", dn, modifications })).toMatchObject({ code: 0 });
  expect(String(mock.control.dump().ldif).match(/^description: .*\n/gm)).toEqual(lines.slice(1000));
});

test("a filter's work on one entry is bounded", async () => {
  const dn = `cn=a,${suffix}`;
  const lines = Array.from({ length: 20_000 }, (_, index) => `description: ${index}\n`);
  const { mock } = await startSubman({
    fixtures: { ldif: [`dn: ${dn}\nobjectClass: device\ncn: a\n${lines.join("")}`] },
  });
  const send = await adminAt(mock.ldapUrl);
  const searchWith = (count: number) => {
    const filters = Array<Filter>(count).fill({ kind: "equal", attribute: "description", value: "none" });
    return send({ ...searchFor(dn, "base", []), filter: { kind: "or", filters } });
  };
  expect(await searchWith(9000)).toMatchObject(refusal(11, "over 2,000,000 steps"));
  expect(await searchWith(10)).toMatchObject({ code: 0 });
});

test("--max-streams counts SSE and syncrepl together, and a stream that ends makes room", async () => {
  const api = await startCappedMock("subman", "--max-streams", "3");
  const replica = await syncFrom(api.ldapUrl, suffix);
  const streams = await Promise.all(Array.from({ length: 10 }, () => api.subscribe("/realm")));
  expect(streams.map(({ status }) => status).sort()).toEqual([200, 200, ...Array(8).fill(503)]);

  const refused = await api.get("/realm?subscribe=1");
  expectRefusal(refused, 503, "3 streams open");
  expect(refused.headers["retry-after"]).toBe("1");
  expect(await (await adminAt(api.ldapUrl))(base, persist)).toMatchObject(refusal(51, "--max-streams"));

  await api.post("/realm", { id: "a" });
  expect(await replica.take(1)).toMatchObject([{ kind: "add" }]);
  await api.delete(`/_livespec/streams/${(await api.get("/_livespec/streams")).body.at(-1).id}`);
  expect((await api.live("/realm")).replay).toHaveLength(4);
  expect(api.output.stderr).toBe("");
});

test("a syncrepl consumer that stops reading is dropped when it falls off the log, and can resume", async () => {
  const { mock } = await startSubman({ fixtures: { "/realm": [{ id: "example.org" }] }, logLength: 0 });
  const before = await syncFrom(mock.ldapUrl, realmDn, { scope: "base" });
  before.close();
  const stalled = connect(Number(new URL(mock.ldapUrl).port), "127.0.0.1").on("error", () => undefined);
  const search = searchFor(realmDn, "base", ["*"]);
  stalled.write(
    BerWriter.encode((writer) => writeEnvelope(writer, 1, () => writeRequest(writer, search), persist.controls)),
  );
  await once(stalled, "readable");

  const { store, control } = mock;
  const setDescription = (description: string) =>
    store.write((writer) => writer.replace(store.tree.parse("/realm/example.org") as ItemAddress, { description }));
  const long = "x".repeat(mebibyte);
  for (let count = 0; count < 40; count++) await setDescription(long).then(() => nextTurn());
  expect(control.streams().at(-1)!.events).toBeLessThan(40);
  for (let count = 0; count < 13_000; count++) await setDescription(String(count));
  await new Promise((resolve) => stalled.on("close", resolve).resume());

  const { refresh } = await syncFrom(mock.ldapUrl, realmDn, { scope: "base", cookie: before.cookie });
  expect(brief(refresh)).toEqual(["idSet", "add id=example.org", "refreshPresent"]);
  expect(refresh[1].attributes).toMatchObject({ description: ["12999"] });
});
