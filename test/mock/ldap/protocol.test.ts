import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../../common/ber/message-splitter.js";
import { readEnvelope, writeEnvelope } from "../../../mock/state/ldap/codec/envelope.js";
import type { Filter } from "../../../mock/state/ldap/codec/filter.js";
import { oids } from "../../../mock/state/ldap/codec/oids.js";
import { readResponse } from "../../../mock/state/ldap/codec/responses.js";
import { syncRequestControl } from "../../../mock/state/ldap/codec/sync-messages.js";
import { writeRequest } from "../../../mock/state/ldap/codec/write-request.js";
import { searchFor } from "../../../mock/state/upstream/ldap-client.js";
import { ldapAt, suffix } from "../../support/ldap.js";
import { startSubman } from "../../support/subman.js";

const message = (id: number, write: (writer: BerWriter) => void, controls?: any[]) =>
  BerWriter.encode((writer) => writeEnvelope(writer, id, () => write(writer), controls));
const search = (id: number, more = {}, controls?: any[]) =>
  message(id, (writer) => writeRequest(writer, { ...searchFor(`ou=realm,${suffix}`, "one", []), ...more }), controls);
const persist = (id: number) => search(id, {}, [syncRequestControl({ persists: true })]);
const abandon = (id: number, target: number) => message(id, (writer) => writer.integer(target, 0x50));
const cancel = (id: number, target: number) =>
  message(id, (writer) =>
    writer.nested(
      0x77,
      () => (writer.bytes(oids.cancel, 0x80), writer.nested(0x81, () => writer.sequence(() => writer.integer(target)))),
    ),
  );

async function start() {
  const api = await startSubman({ empty: true });
  const socket = connect(Number(new URL(api.mock.ldapUrl).port), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  const [splitter, chunks] = [new MessageSplitter(), socket[Symbol.asyncIterator]()];
  /** Each as `<id> <result code or kind>`, and `closed` at the end. */
  async function take(count: number) {
    const seen: string[] = [];
    while (seen.length < count) {
      const next = splitter.next();
      if (next) {
        const envelope = readEnvelope(next);
        const response = readResponse(envelope)!;
        seen.push(
          `${envelope.id} ${response.kind === "result" ? response.code : response.kind}${envelope.body.includes(oids.noticeOfDisconnection) ? " notice" : ""}`,
        );
      } else {
        const { done, value } = await chunks.next();
        if (done) return [...seen, "closed"];
        splitter.push(value);
      }
    }
    return seen;
  }
  return {
    api,
    take,
    send: (...parts: (Buffer | string)[]) => void socket.write(Buffer.concat(parts.map((part) => Buffer.from(part)))),
  };
}

test.for<[string, Buffer | string]>([
  ["HTTP", "GET / HTTP/1.1\r\n\r\n"],
  ["a declared length of 2 GB", Buffer.from("30847fffffff", "hex")],
  ["an indefinite length", Buffer.from("3080", "hex")],
  ["an element longer than its message", Buffer.from("3005020101637f", "hex")],
  ["an unknown operation", Buffer.from("30050201017e00", "hex")],
])("%s closes that one connection with a notice", async ([, bytes]) => {
  const { api, send, take } = await start();
  const other = await ldapAt(api.mock.ldapUrl);
  send(bytes);
  expect(await take(2)).toEqual(["0 2 notice", "closed"]);
  expect(await other.dns(suffix, "(ou=realm)")).toHaveLength(1);
});

test("a bad DN, filter or control gets its result code, and the connection goes on", async () => {
  const { send, take } = await start();
  const deep = Array.from({ length: 200 }).reduce<Filter>((filter) => ({ kind: "not", filter }), {
    kind: "present",
    attribute: "cn",
  });
  const requests = [
    search(1, { dn: "ou" }),
    search(2, { filter: deep }),
    search(3, { filter: { kind: "substrings", attribute: "cn", any: [] } }),
    search(4, {}, [{ oid: "1.2.3", isCritical: true }]),
    search(5, {}, [{ oid: oids.syncRequest, value: Buffer.from("30030a0102", "hex") }]),
    search(6, {}, [{ oid: oids.pagedResults }]),
    search(7, {}, [{ oid: "1.2.3" }]),
  ];
  send(...requests);
  expect((await take(7)).sort()).toEqual(["1 34", "2 2", "3 2", "4 12", "5 2", "6 2", "7 0"]);
});

test("abandon ends a search in silence, and cancel with result 118", async () => {
  const { api, send, take } = await start();
  send(persist(1), persist(2), persist(3));
  await take(3);
  send(abandon(4, 1), cancel(5, 2), cancel(6, 99));
  expect(await take(3)).toEqual(["2 118", "5 0", "6 119"]);
  await api.post("/realm", { id: "a" });
  send(search(7));
  expect(await take(3)).toEqual(["3 entry", "7 entry", "7 0"]);
});

test("8,000 pipelined abandons and searches are all taken", async () => {
  const { send, take } = await start();
  const ids = Array.from({ length: 8000 }, (_, index) => index + 1);
  send(...ids.flatMap((id) => [abandon(id + 10_000, 99_999), search(id)]));
  expect(await take(8000)).toEqual(ids.map((id) => `${id} 0`));
});

test("stopping the mock tells its LDAP clients", async () => {
  const { api, send, take } = await start();
  send(persist(1));
  await take(1);
  await api.mock.stop();
  expect(await take(2)).toEqual(["0 52 notice", "closed"]);
});
