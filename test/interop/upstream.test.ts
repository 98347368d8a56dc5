import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import fc from "fast-check";
import { expect, onTestFinished, test, type TestContext } from "vitest";
import { apiAt, expectRefusal, summary } from "../support/api.js";
import { asAdmin, codeOf, ldapAt, realmDn, subscriberDn, suffix, syncFrom } from "../support/ldap.js";
import { requireProgram } from "../support/outside.js";
import { freePort, runCli, runProgram, startCli } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { startSlapd } from "../support/slapd.js";
import { port, startSubman, subscribers } from "../support/subman.js";

async function startPair(context: TestContext) {
  const slapd = await startSlapd(context);
  const warnings: string[] = [];
  const start = () => startSubman({ upstream: slapd.url, onWarning: (message) => warnings.push(message) });
  const [a, b] = await Promise.all([start(), start()]);
  return { slapd, a, b, start, warnings };
}

test("a write through one mock, or straight to slapd, shows on both", async (context) => {
  const { slapd, a, b, warnings } = await startPair(context);
  const streams = [await a.live(subscribers), await b.live(subscribers)];
  const direct = await ldapAt(slapd.url);
  await a.rename(`${subscribers}/1001+voice`, "5+fixedLine");
  expect((await b.patch(`${subscribers}/5+fixedLine`, {})).status).toBe(200);
  await direct.client.modifyDN(subscriberDn, "serviceId=voice+subscriberId=6");
  await (await ldapAt(b.mock.ldapUrl)).client.del(`serviceId=voice+subscriberId=6,ou=subscriber,${realmDn}`);
  for (const stream of streams) {
    expect(summary(await stream.take(6))).toEqual([
      "delete 1001+voice",
      "add 5+fixedLine",
      "modify 5+fixedLine",
      "delete 1001+fixedLine",
      "add 6+voice",
      "delete 6+voice",
    ]);
  }

  await direct.client.add(`serviceId=voice+subscriberId=bad,ou=subscriber,${realmDn}`, {
    objectClass: "livespecSubscriber",
  });
  await direct.client.add(`id=bare,ou=realm,${suffix}`, { objectClass: "livespecRealm" });
  expect((await a.post("/realm/bare/subscriber", { id: "1+voice", serviceStatus: "enabled" })).status).toBe(201);
  expect(await a.ids(subscribers)).toEqual(["1002+fixedLine", "1003+fixedLine", "5+fixedLine"]);
  expect(warnings[0]).toMatch(/subscriberId=bad.*serviceStatus is required/);
});

test("a stream cut on one mock continues on the other from every event", async (context) => {
  const { a, b } = await startPair(context);
  const stream = await a.live(subscribers);
  await b.rename(`${subscribers}/1001+voice`, "5+voice");
  await a.delete(`${subscribers}/1003+fixedLine`);
  const events = [...stream.replay, ...(await stream.take(3))];
  await b.patch("/realm/example.org", {});
  for (const [index, { id }] of events.entries()) {
    const rest = summary(events.slice(index + 1)).filter((each) => each !== "ready");
    expect(summary(await (await b.subscribe(subscribers, id)).untilReady())).toEqual([...rest, "ready"]);
  }
});

test("simultaneous writes through two mocks lose nothing, and one create wins", async (context) => {
  const { a, b } = await startPair(context);
  const url = `${subscribers}/1001+voice`;
  const fields = Array.from({ length: 20 }, (_, index) => `field${index}`);
  const patches = await Promise.all(fields.map((field, index) => [a, b][index % 2].patch(url, { [field]: index })));
  expect(new Set(patches.map(({ status }) => status))).toEqual(new Set([200]));
  expect(Object.keys((await a.patch(url, {})).body)).toEqual(expect.arrayContaining(fields));
  const creates = await Promise.all([a, b, a, b].map((api) => api.post("/realm", { id: "one" })));
  expect(creates.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
});

test("every JSON value and awkward id survives the round trip", async (context) => {
  const { a, start } = await startPair(context);
  const policies = "/service/voice/profile/standard/policy";
  const texts = [
    "",
    " ",
    "a  b",
    "a b",
    "A",
    "a",
    " #x ",
    "a,b+c=d\\",
    "\0",
    "ﬁ",
    "fi",
    "é",
    "e\u0301",
    "\ud800",
    "\u00ad",
    "TRUE",
    "😀",
    "\n",
  ];
  const values = fc.sample(fc.jsonValue({ stringUnit: "binary" }), { seed: 1, numRuns: 40 });
  const records = [
    ...texts.map((text) => ({ id: `id${text.toWellFormed()}`, radiusAttribute: text })),
    ...values.map((value, index) => ({
      id: `value${index}`,
      value,
      name: value,
      objectClass: value,
      livespecJson: value,
    })),
    { id: "lists", radiusAttribute: texts },
    { id: "x".repeat(200), radiusAttribute: ["b", "a", "b"] },
  ];
  for (const record of records) expect((await a.post(policies, record)).status, record.id).toBe(201);
  for (const [index, description] of texts.entries()) await a.post("/realm", { id: `r${index}`, description });

  const fresh = await start();
  expect(new Set((await fresh.get(policies)).body)).toEqual(new Set(JSON.parse(JSON.stringify(records))));
  for (const [index, text] of texts.entries())
    expect((await fresh.get(`/realm/r${index}`)).body.description).toBe(text);
});

test("while slapd is down writes get 503 and reads go on, and afterwards the mock catches up", async (context) => {
  const slapd = await startSlapd(context);
  const gate = await startGate(slapd.url);
  const api = await startSubman({ upstream: gate.url });
  const stream = await api.live("/realm");
  await slapd.stop();
  expectRefusal(await api.post("/realm", { id: "x" }), 503, "upstream");
  expect(await codeOf((await ldapAt(api.mock.ldapUrl)).client.del(subscriberDn))).toBe(52);
  expect(await api.ids("/realm")).toHaveLength(2);

  gate.isOpen = false;
  await slapd.start();
  const other = await startSubman({ upstream: slapd.url });
  await other.rename("/realm/example.org", "spare");
  await other.rename("/realm/business.example.org", "example.org");
  await other.rename("/realm/spare", "business.example.org");
  await other.delete("/client/192.0.2.1?prune=1");
  gate.isOpen = true;
  expect((await api.post("/realm", { id: "x" })).status).toBe(201);
  expect(await (await ldapAt(api.mock.ldapUrl)).dump()).toEqual(await (await ldapAt(other.mock.ldapUrl)).dump());
  const [[first, second], events] = [stream.replay.map(({ data }) => data), await stream.take(5)];
  const ids = new Map(
    events.filter(({ data }) => data.syncOp === "add").map(({ data }) => [data.entryUUID, data.body.id]),
  );
  expect([ids.get(first.entryUUID), ids.get(second.entryUUID)]).toEqual([second.body.id, first.body.id]);
});

test.for<[string, string, string, object | undefined, string, number]>([
  ["a pruning delete", "DELETE", "/client/192.0.2.1?prune=1", undefined, "/client/192.0.2.1", 404],
  [
    "a rename",
    "POST",
    "/rename",
    { url: "/client/192.0.2.1", id: "192.0.2.9" },
    `${port.replace("2.1", "2.9")}/stag/300`,
    200,
  ],
  [
    "a recursive copy",
    "POST",
    "/client?copy_uri=/client/192.0.2.1&copy_recursive=1",
    { id: "192.0.2.9" },
    `${port.replace("2.1", "2.9")}/stag/300`,
    200,
  ],
])(
  "%s that fails part-way says so, and a retry finishes it",
  async ([, method, path, body, probe, status], context) => {
    const gate = await startGate((await startSlapd(context)).url);
    const api = await startSubman({ upstream: gate.url });
    gate.writesLeft = 2;
    expectRefusal(await api.send(method, path, body), 503, "stopped after 2 of its");
    expect((await api.send(method, path, body)).status).toBeLessThan(300);
    expect((await api.get(probe)).status).toBe(status);
    const { portBindingIdentifier } = (await api.get(`${subscribers}/1001+fixedLine`)).body;
    expect(portBindingIdentifier === undefined || (await fetch(portBindingIdentifier)).ok).toBe(true);
  },
);

test("the documented commands work, a killed mock loses nothing, and fixtures overwrite nothing", async (context) => {
  requireProgram(context, "slapd");
  const env = { LIVESPEC_UPSTREAM_PASSWORD: "other" };
  const slapd = startCli(
    ["slapd", "subman", "--dir", createProject().path("my slapd"), "--port", String(await freePort())],
    { env },
  );
  onTestFinished(async () => void (slapd.child.kill(), await slapd.exited));
  const args = ["mock", "subman", "-p", "0", "--ldap-port", "0", "--upstream", (await slapd.waitFor(/ldap:\S+/))[0]];
  expect(await runCli(args)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^Cannot use the upstream .* refused the login.*\n$/),
  });
  const start = async () => {
    const program = startCli(args, { env });
    return { ...program, ...apiAt((await program.waitFor(/http:\S+/))[0]) };
  };

  const first = await start();
  await first.delete("/realm/business.example.org?prune=1");
  await first.put("/realm/example.org", { description: "Mine" });
  first.child.kill("SIGKILL");
  const second = await start();
  expect((await second.get("/realm")).body).toEqual([{ id: "example.org", description: "Mine" }]);
  expect(await runCli(["verify", "subman", "--url", second.url, "--only", "ready,rename"])).toMatchObject({ code: 0 });
}, 120_000);

test("an upstream that is not there gets one line", async () => {
  await expect(startSubman({ upstream: `ldap://127.0.0.1:${await freePort()}` })).rejects.toThrow(
    "nothing listens there",
  );
  await expect(startSubman({ upstream: "http://127.0.0.1" })).rejects.toThrow("must be a URL such as ldap://");
});

/** A TCP proxy that can refuse connections, or break one in place of a write. */
async function startGate(target: string) {
  const gate = { url: "", isOpen: true, writesLeft: Infinity };
  const server = createServer((near) => {
    if (!gate.isOpen) return void near.destroy();
    const far = connect(Number(new URL(target).port), "127.0.0.1");
    for (const socket of [near, far])
      socket.on("error", () => undefined).on("close", () => [near.destroy(), far.destroy()]);
    far.pipe(near);
    near.on("data", (request) => {
      const isWrite = !/contextCSN|entryCSN.*createTimestamp|cn=admin/s.test(request.toString("latin1"));
      if (!isWrite || gate.writesLeft-- > 0) return void far.write(request);
      gate.writesLeft = Infinity;
      near.destroy();
    });
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return Object.assign(gate, { url: `ldap://127.0.0.1:${(server.address() as AddressInfo).port}` });
}

test("a reset through one mock reaches the other, and spares what is not the contract's", async (context) => {
  const { slapd, a, b } = await startPair(context);
  const before = await a.ids(subscribers);
  const direct = await ldapAt(slapd.url);
  await direct.client.add(`ou=people,${suffix}`, { objectClass: "organizationalUnit" });
  await a.rename(`${subscribers}/1001+voice`, "5+fixedLine");
  await b.patch(`${subscribers}/5+fixedLine`, {});
  const stream = await b.live(subscribers);

  await a.mock.control.reset();
  expect(await a.ids(subscribers)).toEqual(before);
  expect(summary(await stream.take(2))).toEqual(["delete 5+fixedLine", "add 1001+voice"]);
  expect(await direct.dns(suffix, "(ou=people)")).toEqual([`ou=people,${suffix}`]);
});

test("after a reload, a mock still follows its upstream and writes to it", async (context) => {
  const { a, b } = await startPair(context);
  await a.post("/realm", { id: "before" });
  await a.mock.reload({ contract: a.mock.control.contract });
  const [onA, onB] = [await a.live("/realm"), await b.live("/realm")];
  expect(summary(onA.replay)).toContain("present before");

  await b.post("/realm", { id: "from-b" });
  expect(summary(await onA.take(1))).toEqual(["add from-b"]);
  await a.post("/realm", { id: "from-a" });
  const seenByB = summary(await onB.take(summary(onB.replay).includes("present before") ? 2 : 3));
  expect(seenByB.slice(-2)).toEqual(["add from-b", "add from-a"]);
});

test("a subtree moved in slapd out of a collection, and back, takes its new kind at once", async (context) => {
  const { slapd, a, b } = await startPair(context);
  const [direct, local] = [await ldapAt(slapd.url), await ldapAt(a.mock.ldapUrl)];
  const [container, parked] = [`ou=subscriber,${realmDn}`, `ou=parked,${suffix}`];
  await direct.client.add(`serviceId=voice+subscriberId=bad,${container}`, { objectClass: "livespecSubscriber" });
  const catchUp = () => a.patch("/realm/business.example.org", {});
  await catchUp();
  const before = (await a.get(subscribers)).body;
  const consumer = await syncFrom(a.mock.ldapUrl, suffix);

  await direct.client.modifyDN(container, parked);
  await catchUp();
  const stored = async (ldap: typeof direct) => new Set(await ldap.entries(parked, { scope: "one" }));
  expect(await stored(local)).toEqual(await stored(direct));
  expect(await a.ids(subscribers)).toEqual([]);
  const sent = await consumer.until(({ dn }) => dn === parked);
  expect(sent.filter(({ attributes }) => !attributes?.objectClass)).toEqual([]);

  await direct.client.modifyDN(parked, container);
  await catchUp();
  expect((await a.get(subscribers)).body).toEqual(before);
  expect((await b.patch(`${subscribers}/1001+voice`, {})).status).toBe(200);
});

test("passwords, assertions and read controls go through to the upstream", async (context) => {
  const { slapd, a } = await startPair(context);
  const ann = `cn=ann,${suffix}`;
  const run = (tool: string, args: string[], input?: string) =>
    runProgram(tool, [...asAdmin(a.mock.ldapUrl), ...args], { input });
  const added = await run("ldapadd", ["-e", "postread=entryUUID"], `dn: ${ann}\nobjectClass: person\nsn: Lee\n`);
  const direct = await ldapAt(slapd.url);
  const [{ entryUUID }] = await direct.entries(ann, { attributes: ["entryUUID"] });
  expect(added.stdout).toContain(`entryUUID: ${entryUUID}`);
  expect((await run("ldapdelete", ["-e", "assert=(sn=other)", ann])).code).toBe(122);
  expect((await run("ldappasswd", ["-s", "new", ann])).code).toBe(0);
  expect(await codeOf(direct.client.bind(ann, "new"))).toBe(0);
});
