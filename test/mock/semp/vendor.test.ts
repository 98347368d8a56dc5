import { expect, type TestContext, test } from "vitest";
import { loadContract } from "livespec";
import { type MockOptions, startMock } from "livespec/mock";
import { apiAt } from "../../support/api.js";
import { apiNamed, sempApis, vendorFile } from "../../support/semp-vendor.js";
import { dataOf, expectSempError } from "../../support/semp.js";

async function startVendor(context: TestContext, names: readonly string[], options: Partial<MockOptions> = {}) {
  const { contract } = await loadContract({ openapi: names.map((name) => vendorFile(context, name)) });
  const mock = await startMock({ contract, ...options });
  context.onTestFinished(() => mock.stop());
  const faults: string[] = [];
  const answered = new Set<string>();

  /** Notes a fault unless the answer is valid, and a success or one of the tolerated errors. */
  async function call(name: string, operation: any, { body, base = name, tolerated = [] }: any = {}) {
    const api = apiNamed(context, name);
    const client = apiAt(`${new URL(mock.url).origin}/SEMP/v2/${base}`);
    const answer = await client.send(operation.method, api.pathOf(operation.path), body ?? api.bodyOf(operation));
    const { error } = answer.body.meta;
    const refusal = error && !tolerated.includes(error.code) ? error.description : undefined;
    const fault = refusal ?? api.check(operation, answer.status, answer.body);
    if (fault) faults.push(`${base} ${operation.operationId}: ${fault}`);
    answered.add(`${name} ${operation.operationId}`);
    return answer.body;
  }
  return { call, faults, answered, config: apiAt(`${new URL(mock.url).origin}/SEMP/v2/config`) };
}

/** A readable setting that depends on no other, with a value that it does not have. */
function changeFor(attributes: [string, any][], current: any) {
  for (const [name, it] of attributes) {
    if (it["x-readOnlyOther"] || it["x-writeOnly"] || it["x-requires"]?.length || it["x-requiresDisable"]?.length)
      continue;
    const text = it.type === "string" && !it.enum ? ["x2"] : [];
    const choices =
      it.enum ?? (it.type === "boolean" ? [true, false] : it.type === "integer" ? [it.minimum, it.maximum] : text);
    const value = choices.find((choice: unknown) => choice !== current[name]);
    if (value !== undefined) return { [name]: value };
  }
  return {};
}

const operationCounts: Record<string, number> = { config: 456, monitor: 232, action: 123 };
const operationCountOf = (names: readonly string[]) => names.reduce((sum, name) => sum + operationCounts[name]!, 0);

test.for([[sempApis], [["config"]]] as const)("every collection is swept, given %j", async ([names], context) => {
  const { call, faults, answered } = await startVendor(context, names);
  const { operations, find, memberOf, bodyOf, attributesOf } = apiNamed(context, "config");
  const creations = operations.filter(({ method }) => method === "POST").sort((a, b) => a.path.length - b.path.length);
  const counts = { created: 0, updatable: 0, changed: 0 };

  for (const creation of creations) {
    const member = memberOf(creation.path);
    const { data } = await call("config", creation);
    expect(data, faults.join("\n")).toMatchObject(bodyOf(creation));
    expect((await call("config", find("GET", member))).data).toEqual(data);
    expect((await call("config", find("GET", creation.path))).data).toContainEqual(data);
    counts.created++;
    if (!find("PATCH", member)) continue;
    const change = changeFor(attributesOf(creation), data);
    await call("config", find("PATCH", member), { body: change });
    expect((await call("config", find("GET", member))).data, faults.join("\n")).toEqual({ ...data, ...change });
    expect((await call("config", find("PUT", member), { body: data })).data, faults.join("\n")).toEqual(data);
    counts.updatable++;
    counts.changed += Object.keys(change).length;
  }

  for (const name of names) {
    for (const operation of apiNamed(context, name).operations) {
      if (operation.method === "DELETE" || answered.has(`${name} ${operation.operationId}`)) continue;
      // Config cannot make a connected client, for one. So only what it did make must be found.
      const object = operation.path.replace(/\/[^{}]*$/, "");
      const isMade = object === "" || find("GET", object);
      await call(name, operation, { tolerated: isMade ? [] : [6] });
    }
  }

  for (const { path } of creations.toReversed()) {
    await call("config", find("DELETE", memberOf(path)));
    expect((await call("config", find("GET", memberOf(path)), { tolerated: [6] })).meta.error?.code).toBe(6);
  }
  expect(faults).toEqual([]);
  // One updatable type has nothing to change but a secret.
  expect(counts).toEqual({ created: 85, updatable: 54, changed: 53 });
  expect(answered.size).toBe(operationCountOf(names));
});

/** One object in each collection, those that config cannot make included. */
function fixturesFor(context: TestContext, name: string) {
  const { operations, pathOf, idsOf } = apiNamed(context, name);
  const members = operations.filter(({ method, path }) => method === "GET" && /^(?!\/about).*\}$/.test(path));
  return Object.fromEntries(members.map(({ path }) => [pathOf(path.replace(/\/[^/]*$/, "")), [idsOf(path)]]));
}

/** Deletions come last, since the other operations need their objects. */
const turnOf = ({ path }: any) => ["delete", "deleteMsgs"].indexOf(path.split("/").at(-1));

test.for([
  ["monitor", "monitor"],
  ["action", "action"],
  ["action", "__private_action__"],
] as const)("every operation of the %s file alone succeeds at %s", async ([name, base], context) => {
  const { call, faults, answered } = await startVendor(context, [name], { fixtures: fixturesFor(context, name) });
  for (const operation of apiNamed(context, name).operations.toSorted((a, b) => turnOf(a) - turnOf(b)))
    await call(name, operation, { base });
  expect(faults).toEqual([]);
  expect(answered.size).toBe(operationCounts[name]);
});

test("S24 S27 S38 the vendor's page limits, const attributes and bindings hold", async (context) => {
  const { config } = await startVendor(context, ["config"]);
  const vpn = "/msgVpns/default";
  dataOf(await config.get(`${vpn}/queueTemplates?count=500`));
  expectSempError(await config.get(`${vpn}/queueTemplates?count=501`), 11);
  expectSempError(await config.get(`${vpn}/queues?count=101`), 11);

  dataOf(await config.put("/dmrClusters/c", { directOnlyEnabled: true }));
  expectSempError(await config.patch("/dmrClusters/c", { directOnlyEnabled: false }), 11, "directOnlyEnabled");
  expect(dataOf(await config.put("/dmrClusters/c", {})).directOnlyEnabled).toBe(true);

  dataOf(await config.put(`${vpn}/restDeliveryPoints/r`, {}));
  dataOf(await config.put(`${vpn}/restDeliveryPoints/r/queueBindings/q`, {}));
  expectSempError(await config.delete(`${vpn}/restDeliveryPoints/r`), 89);
});

test("S34: an action on the broker takes the level in the VPN that its arguments name", async (context) => {
  const { contract } = await loadContract({ openapi: [vendorFile(context, "action")] });
  const users = [{ name: "red", token: "t", access: { "vpn/red": "read-write" as const } }];
  const mock = await startMock({ contract, users, auth: true });
  context.onTestFinished(() => mock.stop());
  const api = apiAt(`${new URL(mock.url).origin}/SEMP/v2/action`);
  const lead = (msgVpnName: string) =>
    api.send("PUT", "/configSyncAssertLeaderMsgVpn", { msgVpnName }, { authorization: "Bearer t" });
  expect([(await lead("red")).status, (await lead("default")).body.meta.error.code]).toEqual([200, 72]);
});
