import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { WebSocket } from "ws";
import { adapters, generated, posting, withSockets } from "./adapters.js";
import { vault } from "./vault.js";

const code = await generated(vault);

const show = ({ auth }: any) => ({ status: 200, body: auth ?? "nobody" });
const streamOf = (event: string) =>
  async function* ({ auth }: any) {
    yield { event, data: auth };
  };
const handlers = {
  ...Object.fromEntries(["usual", "open", "optional", "either", "session", "add"].map((name) => [name, show])),
  eventsStream: streamOf("message"),
  chat: { stream: streamOf("hello") },
};
const byKey = ({ key }: any) => key === "good" && "key";
const authenticate = {
  oauth: async ({ token }: any) => (token === "bad" ? undefined : { scopes: token.split("+") }),
  basic: ({ username, password }: any) => (password === "a:é" ? username : null),
  cookie: ({ key }: any) => ({ scopes: [key] }),
  tls: ({ request }: any) => request.url.endsWith("?certified") && "peer",
  ...{ header: byKey, query: byKey, ticket: byKey },
};
const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const basic = (text: string) => ({ authorization: `basic ${Buffer.from(text).toString("base64")}` });
const realm = 'realm="The Vault"';

/** The status, and what the handler got as `auth` or else the refusal's message. */
async function outcome(answer: Promise<Response>) {
  const response = await answer;
  const body: any = await response.json();
  return [response.status, body.error?.message ?? body];
}

describe("the requirements", async () => {
  const serve = (own = {}, options = {}) =>
    adapters.Web(code, handlers, { authenticate: { ...authenticate, ...own }, ...options });

  test.for<[string, object, number, unknown]>([
    ["/usual", bearer("any"), 200, { oauth: { scopes: ["any"] } }],
    ["/usual", {}, 401, "header.Authorization must hold a bearer token"],
    ["/usual", basic("ann:a:é"), 401, "header.Authorization must hold a bearer token"],
    ["/usual", bearer("bad"), 401, "The credentials for oauth are not valid"],
    ["/usual?access_token=any", {}, 401, "header.Authorization must hold a bearer token"],
    ["/open", bearer("any"), 200, {}],
    ["/optional", {}, 200, {}],
    ["/optional", bearer("bad"), 200, {}],
    ["/optional", bearer("any"), 200, { oauth: { scopes: ["any"] } }],
    ["/either", basic("ann:a:é"), 200, { basic: "ann" }],
    ["/either", basic("ann:a"), 401, "The credentials for basic are not valid"],
    ["/either?app=good", { "x-key": "good" }, 200, { header: "key", query: "key" }],
    ["/either", { "x-key": "good" }, 401, "query.app must hold an API key"],
    ["/either?app=bad", { "x-key": "good" }, 401, "The credentials for query are not valid"],
    ["/either", { "x-key": "good", ...bearer("read") }, 200, { oauth: { scopes: ["read"] } }],
    ["/either", { "x-key": "good", ...bearer("reader") }, 403, "The token needs the scope read"],
    ["/session", { cookie: "a=1; sid=admin" }, 200, { cookie: { scopes: ["admin"] } }],
    ["/session", { cookie: "sid=guest" }, 403, "The caller needs the role admin"],
    ["/session?certified", {}, 200, { tls: "peer" }],
    ["/session", {}, 401, "The credentials for tls are not valid"],
  ])("%s with %j gets %i", async ([path, headers, ...expected]) => {
    expect(await outcome((await serve()).send(path, { headers: { ...headers } }))).toEqual(expected);
  });

  test("a refusal says how to authenticate", async () => {
    const { send } = await serve();
    const challenge = async (headers = {}) => (await send("/either", { headers })).headers.get("www-authenticate");
    expect(await challenge()).toBe(`Basic ${realm}, ApiKey ${realm}, Bearer ${realm}`);
    expect(await challenge(bearer("bad"))).toBe(
      `Bearer ${realm}, error="invalid_token", Basic ${realm}, ApiKey ${realm}`,
    );
    expect(await challenge(bearer("other"))).toBe('Bearer error="insufficient_scope", scope="read"');
  });

  test("a function is told the scopes, and may refuse in its own words", async () => {
    const oauth = ({ scopes }: any) => Promise.reject(new code.HttpError(401, `Expired for ${scopes}`));
    const response = (await serve({ oauth })).send("/items", posting({}, bearer("a")));
    expect(await outcome(response)).toEqual([401, "Expired for read,write"]);
    expect((await response).headers.get("www-authenticate")).toBe(`Bearer ${realm}`);
  });

  test("a function that fails lets nobody in", async () => {
    const logged: string[] = [];
    const options = { onError: (error: Error) => logged.push(error.message) };
    const statusWith = async (oauth: () => unknown, path: string) =>
      (await (await serve({ oauth }, options)).send(path, { headers: bearer("a") })).status;
    expect(await statusWith(() => Promise.reject(new code.HttpError(503, "Away")), "/optional")).toBe(503);
    expect(await statusWith(() => Promise.reject(new Error("Broken")), "/optional")).toBe(500);
    expect(await statusWith(() => ({ scopes: "read" }), "/either")).toBe(500);
    expect(logged).toEqual(["Broken", expect.stringContaining("authenticate.oauth must return an object with a list")]);
  });

  test("a missing function is an error at the start, and with none at all nothing is enforced", async () => {
    await expect(serve({ basic: undefined, ticket: "x" })).rejects.toThrow("lacks basic, ticket");
    expect(await outcome((await adapters.Web(code, handlers)).send("/usual"))).toEqual([200, "nobody"]);
  });
});

describe.each(Object.keys(adapters))("%s", (name) => {
  const serve = (options = {}) => adapters[name](code, handlers, { authenticate, ...options });
  const page = { origin: "https://app.example.org" };

  test("authenticates before it validates, and guards streams", async () => {
    const { send } = await serve();
    const statuses = [{}, bearer("read"), bearer("read+write")].map(
      async (headers) => (await send("/items", posting({}, headers))).status,
    );
    expect(await Promise.all(statuses)).toEqual([401, 403, 400]);
    expect((await send("/events")).status).toBe(401);
    expect(await (await send("/events?access_token=read")).text()).toBe('data: {"oauth":{"scopes":["read"]}}\n\n');
  });

  test("answers preflights without credentials, and lets allowed pages read refusals", async () => {
    const { send } = await serve({ cors: { origins: ["https://APP.example.org:443/"], credentials: true } });
    const asking = { "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
    const preflight = await send("/items", { method: "OPTIONS", headers: { ...page, ...asking } });
    const allowed = { "access-control-allow-origin": page.origin, "access-control-allow-credentials": "true" };
    expect([preflight.status, Object.fromEntries(preflight.headers)]).toMatchObject([
      204,
      { ...allowed, "access-control-allow-methods": "POST", "access-control-allow-headers": "authorization" },
    ]);
    for (const path of ["/usual", "/events?access_token=read"])
      expect(Object.fromEntries((await send(path, { headers: page })).headers)).toMatchObject({
        ...allowed,
        "access-control-expose-headers": expect.stringContaining("WWW-Authenticate"),
        vary: "Origin",
      });
    const other = await send("/items", { method: "OPTIONS", headers: { origin: "https://other.example", ...asking } });
    expect([other.status, other.headers.has("access-control-allow-origin")]).toEqual([403, false]);
    expect((await send("/open")).headers.get("vary")).toBe("Origin");
  });

  test.runIf(withSockets.includes(name))(
    "guards a WebSocket with its server's and its operation's security",
    async () => {
      const { url } = await serve({ cors: { origins: [page.origin] } });
      const first = (query: string, options = {}) =>
        once(new WebSocket(`${url.replace("http", "ws")}/chat?${query}`, options), "message").then(
          ([frame]) => JSON.parse(String(frame)),
          (error) => error.message.slice(-3),
        );
      const both = "ticket=good&access_token=read";
      expect(await first("ticket=good")).toBe("401");
      expect(await first("access_token=read")).toBe("401");
      expect(await first("ticket=good", { headers: bearer("other") })).toBe("403");
      expect(await first(both, { origin: "https://other.example" })).toBe("403");
      for (const origin of [undefined, page.origin, new URL(url).origin])
        expect(await first(both, { origin })).toEqual({ ticket: "key", oauth: { scopes: ["read"] } });
    },
  );
});

test("cors is off by default, allows any page without cookies if true, and refuses options that make no sense", async () => {
  const headersWith = async (cors?: unknown) => {
    const { send } = await adapters.Web(code, handlers, { cors });
    const { headers } = await send("/open", { headers: { origin: "https://a.example" } });
    return ["origin", "credentials"].map((name) => headers.get(`access-control-allow-${name}`));
  };
  expect(await headersWith()).toEqual([null, null]);
  expect(await headersWith(true)).toEqual(["https://a.example", null]);
  expect(await headersWith({ origins: (origin: string) => origin.endsWith(".org") })).toEqual([null, null]);
  await expect(headersWith({ origins: ["*"], credentials: true })).rejects.toThrow("List the origins");
  await expect(headersWith({ origins: ["a.example"] })).rejects.toThrow("cors.origins[0] must be");
  await expect(headersWith({ origin: "*" })).rejects.toThrow("cors must be true or such as");
});
