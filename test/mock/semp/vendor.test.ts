import { describe, expect, type TestContext, test } from "vitest";
import { loadContract } from "livespec";
import { type MockOptions, startMock } from "livespec/mock";
import { apiAt } from "../../support/api.js";
import { campusFiles } from "../../support/campus-semp.js";
import { readApi, sempApis, vendorFile } from "../../support/semp-vendor.js";
import { dataOf, expectSempError } from "../../support/semp.js";

/** Our own documents in the vendor's form, and the vendor's where the corpus is there. */
const sources = [
  {
    source: "the campus API",
    filesOf: (_: TestContext, names: readonly string[]) => campusFiles(names),
    operationCounts: { config: 71, monitor: 32, action: 26 } as Record<string, number>,
    // One updatable type has nothing to change but a secret.
    sweepCounts: { created: 11, updatable: 10, changed: 9 },
    places: {
      longPages: "/campuses/default/cabinets",
      shortPages: "/campuses/default/rooms",
      withConst: "/archives/c",
      constName: "sealed",
      holder: "/campuses/default/cabinets/r",
      held: "loans/q",
    },
    scoped: { action: "/appointWarden", argument: "campusName", scope: "campus" },
  },
  {
    source: "the vendor's files",
    filesOf: (context: TestContext, names: readonly string[]) => ({
      openapi: names.map((name) => vendorFile(context, name)),
    }),
    operationCounts: { config: 456, monitor: 232, action: 123 } as Record<string, number>,
    // Likewise.
    sweepCounts: { created: 85, updatable: 54, changed: 53 },
    places: {
      longPages: "/msgVpns/default/queueTemplates",
      shortPages: "/msgVpns/default/queues",
      withConst: "/dmrClusters/c",
      constName: "directOnlyEnabled",
      holder: "/msgVpns/default/restDeliveryPoints/r",
      held: "queueBindings/q",
    },
    scoped: { action: "/configSyncAssertLeaderMsgVpn", argument: "msgVpnName", scope: "vpn" },
  },
];

type Api = ReturnType<typeof readApi>;

async function startVendor(
  context: TestContext,
  files: { openapi: string[] },
  names: readonly string[],
  options: Partial<MockOptions> = {},
) {
  const { contract } = await loadContract(files);
  const apis = Object.fromEntries(names.map((name, index) => [name, readApi(files.openapi[index])]));
  const mock = await startMock({ contract, ...options });
  context.onTestFinished(() => mock.stop());
  const faults: string[] = [];
  const answered = new Set<string>();

  /** Notes a fault unless the answer is valid, and a success or one of the tolerated errors. */
  async function call(name: string, operation: any, { body, base = name, tolerated = [] }: any = {}) {
    const api = apis[name];
    const client = apiAt(`${new URL(mock.url).origin}/SEMP/v2/${base}`);
    const answer = await client.send(operation.method, api.pathOf(operation.path), body ?? api.bodyOf(operation));
    const { error } = answer.body.meta;
    const refusal = error && !tolerated.includes(error.code) ? error.description : undefined;
    const fault = refusal ?? api.check(operation, answer.status, answer.body);
    if (fault) faults.push(`${base} ${operation.operationId}: ${fault}`);
    answered.add(`${name} ${operation.operationId}`);
    return answer.body;
  }
  return { apis, call, faults, answered, config: apiAt(`${new URL(mock.url).origin}/SEMP/v2/config`) };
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

/** One object in each collection, those that config cannot make included. */
function fixturesFor({ operations, pathOf, idsOf }: Api) {
  const members = operations.filter(({ method, path }) => method === "GET" && /^(?!\/about).*\}$/.test(path));
  return Object.fromEntries(members.map(({ path }) => [pathOf(path.replace(/\/[^/]*$/, "")), [idsOf(path)]]));
}

/** Deletions come last, since the other operations need their objects. */
const turnOf = ({ path }: any) => ["delete", "deleteMsgs", "deleteNotes"].indexOf(path.split("/").at(-1));

describe.for(sources)("$source", ({ filesOf, operationCounts, sweepCounts, places, scoped }) => {
  const operationCountOf = (names: readonly string[]) => names.reduce((sum, name) => sum + operationCounts[name]!, 0);

  test.for([[sempApis], [["config"]]] as const)("every collection is swept, given %j", async ([names], context) => {
    const { apis, call, faults, answered } = await startVendor(context, filesOf(context, names), names);
    const { operations, find, memberOf, bodyOf, attributesOf } = apis.config;
    const creations = operations
      .filter(({ method }) => method === "POST")
      .sort((a, b) => a.path.length - b.path.length);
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
      for (const operation of apis[name].operations) {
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
    expect(counts).toEqual(sweepCounts);
    expect(answered.size).toBe(operationCountOf(names));
  });

  test.for([
    ["monitor", "monitor"],
    ["action", "action"],
    ["action", "__private_action__"],
  ] as const)("every operation of the %s file alone succeeds at %s", async ([name, base], context) => {
    const files = filesOf(context, [name]);
    const fixtures = fixturesFor(readApi(files.openapi[0]));
    const { apis, call, faults, answered } = await startVendor(context, files, [name], { fixtures });
    for (const operation of apis[name].operations.toSorted((a, b) => turnOf(a) - turnOf(b)))
      await call(name, operation, { base });
    expect(faults).toEqual([]);
    expect(answered.size).toBe(operationCounts[name]);
  });

  test("S24 S27 S38 the page limits, const attributes and bindings hold", async (context) => {
    const { config } = await startVendor(context, filesOf(context, ["config"]), ["config"]);
    const { longPages, shortPages, withConst, constName, holder, held } = places;
    dataOf(await config.get(`${longPages}?count=500`));
    expectSempError(await config.get(`${longPages}?count=501`), 11);
    expectSempError(await config.get(`${shortPages}?count=101`), 11);

    dataOf(await config.put(withConst, { [constName]: true }));
    expectSempError(await config.patch(withConst, { [constName]: false }), 11, constName);
    expect(dataOf(await config.put(withConst, {}))[constName]).toBe(true);

    dataOf(await config.put(holder, {}));
    dataOf(await config.put(`${holder}/${held}`, {}));
    expectSempError(await config.delete(holder), 89);
  });

  test("S34: an action on the broker takes the level in the scope that its arguments name", async (context) => {
    const { contract } = await loadContract(filesOf(context, ["action"]));
    const users = [{ name: "red", token: "t", access: { [`${scoped.scope}/red`]: "read-write" as const } }];
    const mock = await startMock({ contract, users, auth: true });
    context.onTestFinished(() => mock.stop());
    const api = apiAt(`${new URL(mock.url).origin}/SEMP/v2/action`);
    const lead = (name: string) =>
      api.send("PUT", scoped.action, { [scoped.argument]: name }, { authorization: "Bearer t" });
    expect([(await lead("red")).status, (await lead("default")).body.meta.error.code]).toEqual([200, 72]);
  });
});
