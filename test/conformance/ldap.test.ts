import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { Client } from "ldapts";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { readHeader } from "../../common/ber/ber-reader.js";
import { formatReport, verify } from "../../conformance/index.js";
import { contract } from "../../generated/subman/contract.js";
import { untilListening } from "../../mock/state/upstream/slapd-setup.js";
import { syncFrom } from "../support/ldap.js";
import { requireProgram } from "../support/outside.js";
import { acme, startPeople } from "../support/people.js";
import { freePort, runCli, startProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { drop, startProxy } from "./proxy.js";
import { contractFor, failuresOf, mockWithLdap } from "./servers.js";

async function serveTcp(onSocket: (socket: Socket) => void) {
  const server = createServer((socket) => onSocket(socket.on("error", () => undefined))).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { url: `ldap://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** Relays to a directory, and lets `rewrite` change each of its messages, given in hex. */
const tamper = (url: string, rewrite: (hex: string) => string) =>
  serveTcp((client) => {
    const upstream = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => client.destroy());
    client
      .setNoDelay()
      .on("close", () => upstream.destroy())
      .pipe(upstream.setNoDelay());
    let pending = Buffer.alloc(0);
    upstream.on("data", (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      for (let head; (head = readHeader(pending, 0)) && head.start + head.length <= pending.length;) {
        client.write(Buffer.from(rewrite(pending.toString("hex", 0, head.start + head.length)), "hex"));
        pending = pending.subarray(head.start + head.length);
      }
    });
  });

/** A Sync State's state, and the head of the UUID that follows it. */
const [added, modified, deleted] = ["0a01010410", "0a01020410", "0a01030410"];
const syncIdSet = /312e392e312e3481(81)?..a3/;

describe("the syncrepl group", () => {
  it.for([
    ["with", "syncprov-sessionlog 100"],
    ["without", ""],
  ])("passes a plain slapd %s a session log, and leaves nothing in it", async ([, sessionLog], context) => {
    const slapd = requireProgram(context, "slapd");
    const [suffix, password] = ["o=elsewhere", "an unusual password"];
    const project = createProject();
    const config = project.write(
      "slapd.conf",
      [
        "include /etc/ldap/schema/core.schema",
        "modulepath /usr/lib/ldap",
        "moduleload back_mdb",
        "moduleload syncprov",
        "database mdb",
        `suffix "${suffix}"`,
        `rootdn "cn=root,${suffix}"`,
        `rootpw "${password}"`,
        `directory ${project.root}`,
        "dbnosync",
        "overlay syncprov",
        sessionLog,
        "",
      ].join("\n"),
    );
    const ldap = { url: `ldap://127.0.0.1:${await freePort()}`, suffix, bindDn: `cn=root,${suffix}`, password };
    await startProgram(slapd, ["-f", config, "-h", ldap.url, "-d", "none"]).waitFor(/slapd starting/);
    await untilListening(ldap.url);
    const client = new Client({ url: ldap.url });
    onTestFinished(() => client.unbind());
    // slapd announces itself a moment before it listens.
    await vi.waitFor(() => client.bind(ldap.bindDn, password), 10_000);
    await client.add(suffix, { objectClass: "organization", o: "elsewhere" });

    const report = await verify({ ldap: { ...ldap, suffix: undefined }, strict: true });

    expect(report, formatReport(report)).toMatchObject({ ok: true, counts: { passed: 8 }, leftovers: [] });
    expect((await client.search(suffix)).searchEntries.map(({ dn }) => dn)).toEqual([suffix]);
  });

  it.for<[string, string, (hex: string) => string]>([
    ["a modify that is called add", "syncrepl/persist", (hex) => hex.replace(modified, added)],
    ["a rename that is not sent", "syncrepl/rename", (hex) => (hex.includes(modified) ? "" : hex)],
    ["no delete on leaving the scope", "syncrepl/scope", (hex) => (hex.includes(deleted) ? "" : hex)],
    ["a modify on leaving the filter", "syncrepl/filter", (hex) => hex.replace(deleted, modified)],
    [
      "a UUID that is not the entryUUID",
      "syncrepl/refresh",
      (hex) => hex.replace(new RegExp(`(${added}).{8}`), "$100000000"),
    ],
    ["a resume without deletes", "syncrepl/resume", (hex) => (syncIdSet.test(hex) || hex.includes(deleted) ? "" : hex)],
  ])("%s fails %s", async ([, check, rewrite]) => {
    const { mock } = await startPeople();
    const report = await verify({ ldap: await tamper(mock.ldapUrl, rewrite), only: [check] });
    expect(failuresOf(report)).toEqual([`${check} RFC 4533`]);
    expect(report.leftovers).toEqual([]);
  });
});

describe("--ldap", () => {
  it("needs no contract, finds the suffix, and works under one entry", async () => {
    const { mock } = await startPeople();
    const before = mock.dump();
    const sync = await syncFrom(mock.ldapUrl, acme, { top: acme, scope: "one" });
    const { code, stdout } = await runCli(["verify", "--ldap", mock.ldapUrl], { cwd: createProject().root });
    expect([code, stdout]).toEqual([0, expect.stringContaining("8 passed")]);
    expect(mock.dump()).toEqual(before);
    expect((await sync.take(2)).map(({ kind }) => kind)).toEqual(["add", "delete"]);
  });

  it("is refused when the suffix is not there, or a contract has no server", async () => {
    const ldap = { url: (await startPeople()).mock.ldapUrl, bindDn: `cn=admin,${acme}` };
    await expect(verify({ ldap: { ...ldap, suffix: "o=none" } })).rejects.toThrow("has no entry o=none");
    await expect(verify({ contract, ldap })).rejects.toThrow("Give it with --url");
  });

  it("shows a move whose delete never reaches the old stream", async () => {
    const { url, ldap } = await mockWithLdap();
    const faulty = await startProxy(
      url,
      drop(({ data }) => data.syncOp === "delete"),
    );
    const report = await verify({
      contract: contractFor("/client/{clientId}/port"),
      url: faulty,
      ldap,
      only: ["rename/move"],
    });
    expect(failuresOf(report)).toEqual(["rename/move E11"]);
  });

  it("is refused with a wrong password, which is not shown", async () => {
    const { url, ldap } = await mockWithLdap();
    const run = verify({ contract, url, ldap: { ...ldap, password: "hunter2" } });
    await expect(run).rejects.toThrow(/^(?!.*hunter2).*refuses the bind as cn=admin,dc=example,dc=org with result 49/);
  });

  it.for<[string, string, (socket: Socket) => void]>([
    ["is silent", "it had not come after 0.3 s", (socket) => socket.resume()],
    ["speaks HTTP", "this is not an LDAP message", (socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n")],
    ["announces a huge message", "a message is over", (socket) => socket.write(Buffer.from("30847fffffff", "hex"))],
  ])("is refused when the server %s", async ([, message, onSocket]) => {
    const { url } = await mockWithLdap();
    await expect(verify({ contract, url, ldap: await serveTcp(onSocket), timeout: 300 })).rejects.toThrow(message);
  });
});
