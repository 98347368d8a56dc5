import { connect } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MessageSplitter } from "../../common/ber/message-splitter.js";
import { InputError } from "../../common/input/input-error.js";
import { readEnvelope } from "../../mock/state/ldap/codec/envelope.js";
import { readResponse } from "../../mock/state/ldap/codec/responses.js";
import { summary } from "../support/api.js";
import { brief, realmDn, suffix, syncFrom } from "../support/ldap.js";
import { startSubman } from "../support/subman.js";
import { mutated, runs } from "./fuzz.js";
import { bind, damaged, requests } from "./ldap-messages.js";

/** A mock, and what it failed on by a fault of its own. */
async function startWatched() {
  const errors: unknown[] = [];
  return { ...(await startSubman({ onError: (error) => errors.push(error) })), errors };
}

/** The result codes of all that is answered before the connection ends. */
async function codesFor(url: string, bytes: Buffer) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").end(bytes);
  const splitter = new MessageSplitter();
  socket.on("data", (chunk) => splitter.push(chunk)).on("error", () => undefined);
  await new Promise((resolve) => socket.on("close", resolve));
  const codes: number[] = [];
  for (let message = splitter.next(); message; message = splitter.next()) {
    const response = readResponse(readEnvelope(message));
    if (response?.kind === "result") codes.push(response.code);
  }
  return codes;
}

test("damaged LDAP requests never make the mock fail", async () => {
  const { mock, errors, get } = await startWatched();
  const seen = new Set<number>();
  const property = fc.asyncProperty(damaged(requests), async (bytes) => {
    for (const code of (await codesFor(mock.ldapUrl, Buffer.concat([bind, bytes]))).slice(1)) seen.add(code);
    expect(errors.splice(0)).toEqual([]);
  });
  await fc.assert(property, runs(300));
  expect([...seen]).toEqual(expect.arrayContaining([0, 2, 32, 34]));
  expect((await get("/realm")).status).toBe(200);
});

test("damaged LDIF is loaded, or refused and changes nothing", async () => {
  const { mock } = await startSubman({ empty: true });
  const sample =
    `dn: ${realmDn}\nobjectClass: realm\nid: example.org\ndescription:: w7Y=\n\n` +
    `dn: cn=a+sn=b,${suffix}\nobjectClass: device\ncn: a\nsn: b\n`;
  await mock.control.load({ ldif: [sample] });
  const texts = mutated([sample], [...":,=+\\\n ", "__proto__", "\nlivespecJson: {}\n", "\nentryUUID: 1\n"], 5000);
  const property = fc.asyncProperty(texts, async (text) => {
    const before = mock.control.dump();
    await mock.control.load({ ldif: [text] }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      expect(mock.control.dump()).toEqual(before);
    });
  });
  await fc.assert(property, runs(150));
});

const cookieWords = [..."0189.-,;#=rcZ", "1e9", "csn=", "rid="];

test("a damaged SSE cookie is refused, or restarts the replay", async () => {
  const api = await startWatched();
  const { replay } = await api.live("/realm");
  const cookies = replay.map(({ id }) => id!);
  const texts = mutated(cookies, cookieWords, 2000).map((text) => text.replace(/[^!-~\x80-\xff]/g, "_"));
  const isDamaged = (cookie: string) => cookie !== "" && !cookies.includes(cookie);
  const property = fc.asyncProperty(texts.filter(isDamaged), async (cookie) => {
    const stream = await api.subscribe("/realm", cookie);
    const events = summary(await stream.untilReady());
    stream.close();
    if (cookie.length > 1024) expect(stream.status).toBe(400);
    else expect([stream.headers["livespec-resume"], events]).toEqual(["restarted", summary(replay)]);
  });
  await fc.assert(property, runs(100));
  expect(api.errors).toEqual([]);
});

test("a damaged syncrepl cookie still gets a refresh", async () => {
  const { mock, errors } = await startWatched();
  const { cookie } = await syncFrom(mock.ldapUrl, realmDn);
  const property = fc.asyncProperty(mutated([cookie!], cookieWords), async (given) => {
    const { refresh, close } = await syncFrom(mock.ldapUrl, realmDn, { cookie: given });
    close();
    expect(brief(refresh).at(-1)).toMatch(/^refresh(Delete|Present)$/);
  });
  await fc.assert(property, runs(100));
  expect(errors).toEqual([]);
});
