import { describe, expect, onTestFinished, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { Directory } from "../../conformance/runner/ldap-directory.js";
import { Random } from "../../conformance/runner/random.js";
import { Session } from "../../conformance/runner/session.js";
import { answersRule, Connection } from "../../conformance/wire/connection.js";
import { resolveLdap } from "../../conformance/wire/ldap/ldap-access.js";
import { deleteRequest } from "../../conformance/wire/ldap/requests.js";
import { contract as ditto } from "../../generated/ditto/contract.js";
import { contract as semp } from "../../generated/semp/contract.js";
import { startMock as startSemp } from "../../generated/semp/mock.js";
import { type Call, startProxy } from "./proxy.js";
import { after, startSempProxy } from "./semp-proxy.js";
import { contractFor, everything, mockUrl, mockWithLdap, serve } from "./servers.js";

const json = { "content-type": "application/json" };

describe("the runner", () => {
  async function openSession(ldap?: { url: string }) {
    const methods: unknown[] = [];
    const base = await serve((request, response) => (methods.push(request.method), response.end("{}")));
    const session = new Session({
      connection: new Connection({ base, headers: {} }, 5000),
      ldap: ldap && (await resolveLdap(ldap, 5000, String)),
      mark: "ls0badcafe",
      prefix: "ls0badcafe-1",
      leftBehind: new Map(),
      rule: answersRule,
      random: new Random(1, ""),
      signal: new AbortController().signal,
      onRemark: () => undefined,
    });
    return { session, methods };
  }

  test.for(["/orgs", "/orgs/5", "/orgs/5?by=ls0badcafe", "/orgs/ls0badcafe/../5", "/orgs/7", "/orgs/7/teams"])(
    "sends no write to %s, whatever a check asks",
    async (path) => {
      const { session, methods } = await openSession();
      session.ledger.enter("/orgs/7");
      for (const method of ["POST", "PUT", "PATCH", "DELETE"])
        await expect(session.send({ method, path })).rejects.toThrow("may be someone else's");
      expect(await session.ledger.sweep()).toEqual([]);
      expect(new Set(methods)).toEqual(new Set(["GET"]));
    },
  );

  test("sends no LDAP write outside the run's own entries", async () => {
    const { session } = await openSession((await mockWithLdap()).ldap);
    const directory = await Directory.open(session);
    onTestFinished(() => directory.connection.close());
    await expect(directory.call(deleteRequest("ou=realm,dc=example,dc=org"))).rejects.toThrow("may be someone else's");
  });
});

describe("SubMan", () => {
  const contract = contractFor("/realm");

  test("a Location that names someone else's record is not deleted", async () => {
    const mock = await mockUrl();
    const before = await everything(mock);
    const location = `/realm/${(before["/realm"] as { id: string }[])[0].id}`;
    const methods = new Set<string>();
    const url = await startProxy(mock, {
      call: ({ method }, response) => (
        methods.add(method),
        method === "POST" && Boolean(response.writeHead(201, { location }).end())
      ),
    });
    const { leftovers } = await verify({ contract, url, only: ["rest/needs-id"] });
    expect([methods.has("DELETE"), leftovers.map(({ path }) => path)]).toEqual([false, ["/realm"]]);
  });

  test("a record that the server put under another id is found and removed", async () => {
    const mock = await mockUrl();
    const before = await everything(mock);
    const rename = (call: Call) => {
      call.body = call.body.replace(/"id":"ls/, '"id":"xx');
    };
    const url = await startProxy(mock, { call: rename });
    const { leftovers } = await verify({ contract: contractFor("/accessDevice"), url, only: ["rest/create"] });
    expect([leftovers, await everything(mock)]).toEqual([[], before]);
  });

  test("an address that someone else takes after it was picked is not written to", async () => {
    const [looks, writes]: string[][] = [[], []];
    const url = await startProxy(await mockUrl(), {
      call({ method, url }, response) {
        if (method !== "GET") writes.push(url);
        const isTaken = url.startsWith("/client/198.") && looks.push(url) > 1;
        return isTaken && Boolean(response.writeHead(200, json).end('{"id":"theirs"}'));
      },
    });
    const { results } = await verify({ contract: contractFor("/client"), url, only: ["rest/replace-missing"] });
    expect([writes, results[0].outcome]).toEqual([[], "could-not-run"]);
  });

  test("no rename is aimed at a whole top-level collection", async () => {
    const urls: unknown[] = [];
    const call = ({ url, body }: Call) => url === "/rename" && body !== "" && urls.push(JSON.parse(body).url);
    await verify({ contract, url: await startProxy(await mockUrl(), { call }), only: ["rest/rename-refused"] });
    expect(urls.length).toBeGreaterThan(0);
    expect(urls).not.toContain("/realm");
  });

  test("a DELETE that answers 404 and removes nothing leaves leftovers, and ends the creates", async () => {
    const mock = await mockUrl({ empty: true });
    const url = await startProxy(mock, {
      call: ({ method }, response) => method === "DELETE" && Boolean(response.writeHead(404).end()),
    });
    const { leftovers, results } = await verify({ contract, url, only: ["entry", "rename"] });
    const left = ((await everything(mock))["/realm"] as { id: string }[]).map(({ id }) => `/realm/${id}`);
    expect(
      leftovers
        .map(({ path }) => path)
        .filter((path) => /^\/realm\/[^/]+$/.test(path))
        .sort(),
    ).toEqual(left.sort());
    expect(results.map(({ reason }) => reason)).toContain(
      "a record was left behind in /realm, so no more are created there",
    );
  });
});

test("SEMP: a create that answers with someone else's VPN leads to no write there", async () => {
  const mock = await startSemp();
  onTestFinished(() => mock.stop());
  const written: string[] = [];
  const twist = after((body, { method, url }) => {
    if (method !== "GET") written.push(url.pathname);
    if (method === "POST") body.data.msgVpnName = "default";
  });
  const { leftovers } = await verify({
    contract: semp,
    url: await startSempProxy(mock.url, twist),
    only: ["envelope"],
  });
  expect(written.length).toBeGreaterThan(0);
  expect([written.filter((path) => path.includes("/msgVpns/default")), leftovers]).toEqual([[], []]);
});

test("Ditto: a POST that answers with someone else's Thing leads to no DELETE of it or its policy", async () => {
  const writes: string[] = [];
  const url = await serve(({ method }, response) => {
    if (method !== "GET") writes.push(method!);
    response.writeHead(method === "POST" ? 201 : 200, json).end('{"thingId":"other:a"}');
  });
  const { leftovers } = await verify({ contract: ditto, url, only: ["things/post"] });
  expect([writes, leftovers.map(({ path }) => path)]).toEqual([["POST"], ["/things"]]);
});
