import { createLocalJWKSet, jwtVerify } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { verify } from "../../conformance/index.js";
import * as semp from "../../generated/semp/index.js";
import { contract } from "../../generated/subman/contract.js";
import { apiAt } from "../support/api.js";
import { mockOf, openapi } from "../support/contracts.js";
import { startSubman } from "../support/subman.js";

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const basic = (pair: string) => ({ authorization: `Basic ${btoa(pair)}` });
const form = { "content-type": "application/x-www-form-urlencoded" };

test("R15: the token endpoint signs the chosen scopes, and only this mock's live tokens pass", async () => {
  const [api, other] = await Promise.all([startSubman({ auth: true }), startSubman()]);
  const { body } = await api.send("POST", "/_livespec/token", "grant_type=client_credentials&scope=read:realm", form);
  const { payload } = await jwtVerify(body.access_token, createLocalJWKSet((await api.get("/_livespec/jwks")).body));
  expect(payload).toMatchObject({ scope: "read:realm", sub: "admin" });
  expect((await api.get("/realm", bearer(body.access_token))).status).toBe(200);
  expect((await api.subscribe(`/realm?access_token=${body.access_token}`)).status).toBe(200);
  expect(await api.get("/group?subscribe=1", bearer(body.access_token))).toMatchObject({
    status: 403,
    body: { required_scope: ["read:subscriber"] },
  });
  const rename = await api.send("POST", "/rename", { url: "/realm/example.org", id: "x" }, bearer(body.access_token));
  expect(rename).toMatchObject({ status: 403, body: { required_scope: ["write:realm"] } });

  for (const headers of [
    {},
    basic("admin:admin"),
    bearer(await other.mock.control.token()),
    bearer(await api.mock.control.token({ expiresIn: 0 })),
  ])
    expect(await api.get("/realm", headers)).toMatchObject({
      status: 401,
      headers: { "www-authenticate": expect.stringMatching(/^Bearer/) },
    });
});

test("R16: permissions follow the token", async () => {
  const api = await startSubman({ auth: true });
  const token = await api.mock.control.token({ scopes: ["read:realm", "write:realm", "read:subscriber"] });
  expect((await api.get("/", { ...bearer(token), "x-permissions": "true" })).body).toEqual({
    "/realm": ["read", "write"],
    "/group": ["read"],
  });
});

test("a stream is cut when its token expires", async () => {
  const api = await startSubman({ auth: true });
  const stream = await api.subscribe("/realm", undefined, bearer(await api.mock.control.token({ expiresIn: 1 })));
  expect((await stream.untilReady()).at(-1)!.event).toBe("ready");
  await expect(stream.next()).rejects.toThrow("aborted");
});

test("verify's auth group passes against the mock", async () => {
  const { url, mock } = await startSubman({ auth: true });
  const [token, limitedToken] = [await mock.control.token(), await mock.control.token({ scopes: ["read:realm"] })];
  const { ok, counts } = await verify({
    contract,
    url,
    headers: bearer(token),
    limitedToken,
    only: ["auth"],
    strict: true,
  });
  expect([ok, counts.failed, counts.passed > 30]).toEqual([true, 0, true]);
});

test("any contract's schemes are enforced: alternatives, combinations, and none", async () => {
  const get = (security: object[]) => ({ get: { security, responses: { 204: { description: "" } } } });
  const securitySchemes = {
    basic: { type: "http", scheme: "basic" },
    header: { type: "apiKey", in: "header", name: "X-Key" },
    query: { type: "apiKey", in: "query", name: "key" },
    cookie: { type: "apiKey", in: "cookie", name: "key" },
  };
  const paths = {
    "/open": get([]),
    "/optional": get([{}, { basic: [] }]),
    "/either": get([{ header: [] }, { cookie: [] }]),
    "/both": get([{ basic: [], query: [] }]),
  };
  const api = await mockOf(openapi(paths, {}, { components: { securitySchemes } }), {
    auth: true,
    users: [{ name: "a", password: "p:q", token: "k" }],
  });
  const cases: [string, Record<string, string>, number][] = [
    ["/open", {}, 204],
    ["/optional", {}, 204],
    ["/either", {}, 401],
    ["/either", { "x-key": "wrong" }, 401],
    ["/either", { "x-key": "k" }, 204],
    ["/either", { cookie: "a=b; key=k" }, 204],
    ["/both?key=k", {}, 401],
    ["/both", basic("a:p:q"), 401],
    ["/both?key=k", basic("a:p:q"), 204],
  ];
  for (const [path, headers, status] of cases)
    expect([path, headers, (await api.get(path, headers)).status]).toEqual([path, headers, status]);
});

test("a token stands for its subject in SEMP", async () => {
  const mock = await semp.startMock({ auth: true });
  onTestFinished(mock.stop);
  const { body } = await apiAt(mock.url).get("/config/about/user", bearer(await mock.token({ subject: "viewer" })));
  expect(body.data).toMatchObject({ username: "viewer", globalAccessLevel: "read-only" });
});

test("the password grant keeps to the user's scopes, and a refusal is worded as in RFC 6749", async () => {
  const api = await startSubman({ auth: true, users: [{ name: "u", password: "p", scopes: ["read:realm"] }] });
  const grant = (fields: object) =>
    api.post("/_livespec/token", { grant_type: "password", username: "u", password: "p", ...fields });
  expect((await grant({ scope: "read:realm write:realm" })).body.scope).toBe("read:realm");
  expect(await grant({ password: "q" })).toMatchObject({ status: 400, body: { error: "invalid_grant" } });
  expect((await grant({ grant_type: "refresh_token" })).body.error).toBe("unsupported_grant_type");
});
