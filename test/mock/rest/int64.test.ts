import { describe, expect, onTestFinished, test } from "vitest";
import { verify } from "../../../conformance/index.js";
import { parseExactJson, toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys } from "../../../runtime/base/json.js";
import { failuresOf, serve, withOutcome } from "../../conformance/servers.js";
import type { Api } from "../../support/api.js";
import { connect } from "../../support/connect.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../../support/contracts.js";
import { startDitto } from "../../support/ditto.js";
import { codeOf, ldapAt, suffix } from "../../support/ldap.js";
import { createProject } from "../../support/project.js";
import { startSlapd } from "../../support/slapd.js";
import { startSubman, subscribers } from "../../support/subman.js";

/** These two are one and the same `number`. */
const [even, odd] = [9007199254740992n, 9007199254740993n];
const [lowest, highest] = [-(2n ** 63n), 2n ** 63n - 1n];

const int64 = { type: "integer", format: "int64" };
const post = object({
  id: int64,
  title: text,
  views: int64,
  readers: { type: "array", items: int64, uniqueItems: true },
  extra: { type: "object" },
});
const notFound = { description: "" };
const blog = openapi(
  {
    "/posts": {
      get: {
        parameters: [{ name: "views", in: "query", schema: int64 }],
        responses: { 200: json({ type: "array", items: ref("Post") }) },
      },
      post: {
        requestBody: {
          content: {
            "application/json": { schema: ref("Post") },
            "application/x-www-form-urlencoded": { schema: ref("Post") },
          },
        },
        responses: { 201: json(ref("Post")), 400: { description: "" } },
      },
    },
    "/posts/{id}": {
      parameters: [inPath("id", int64)],
      get: { responses: { 200: json(ref("Post")), 404: notFound } },
      patch: {
        requestBody: {
          content: {
            "application/merge-patch+json": { schema: ref("Post") },
            "application/json-patch+json": { schema: { type: "array", items: { type: "object" } } },
          },
        },
        responses: { 200: json(ref("Post")), 400: { description: "" }, 404: notFound },
      },
      delete: { responses: { 204: { description: "" }, 404: notFound } },
    },
  },
  { Post: post },
);

const posts = [
  { id: even, views: lowest },
  { id: odd, views: highest, readers: [even, odd], extra: { deep: [-odd] } },
];
const fixtures = { "/posts": posts };
/** SubMan lets it have any field. */
const subscriber = `${subscribers}/1001+voice`;
const dnOf = (id: bigint) => `id=${id},ou=posts,${suffix}`;

/** A request whose body goes, and whose answer is read, with every digit. */
async function exact({ open }: Api, method: string, path: string, body?: unknown, type = "application/json") {
  const sent = body === undefined || typeof body === "string" ? body : toJson(body);
  const response = await open(method, path, sent, sent === undefined ? {} : { "content-type": type });
  const answer = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, text: answer, body: (answer ? parseExactJson(answer) : undefined) as any };
}

const listed = async (api: Api, query = "") => (await exact(api, "GET", `/posts${query}`)).body;

describe("over HTTP", () => {
  test("ids that differ in the last digit are two records", async () => {
    const api = await mockOf(blog, { fixtures });
    expect((await exact(api, "GET", `/posts/${even}`)).text).toBe(`{"id":${even},"views":${lowest}}`);
    expect((await api.delete(`/posts/${even}`)).status).toBe(204);
    expect((await api.get(`/posts/${even}`)).status).toBe(404);
    expect((await exact(api, "GET", `/posts/${odd}`)).body).toEqual(posts[1]);
  });

  test("a create takes a long id from its body, and a filter tells long values apart", async () => {
    const api = await mockOf(blog);
    for (const each of posts)
      expect(await exact(api, "POST", "/posts", each)).toMatchObject({ status: 201, body: each });
    expect(await listed(api, `?views=${highest}`)).toEqual([posts[1]]);
    expect(await listed(api, `?views=${highest - 1n}`)).toEqual([]);
  });

  test("an event keeps every digit", async () => {
    const api = await startSubman();
    await exact(api, "PATCH", subscriber, { serial: odd });
    let received = "";
    for await (const chunk of await api.open("GET", `${subscribers}?subscribe=1`))
      if ((received += String(chunk)).includes("event: ready")) break;
    expect(received).toContain(`"serial":${odd}`);
  });

  test("a form, a merge patch and a JSON Patch keep every digit", async () => {
    const api = await mockOf(blog);
    const form = `views=${odd}&readers=${even}&readers=${odd}`;
    const { body } = await exact(api, "POST", "/posts", form, "application/x-www-form-urlencoded");
    expect(body).toMatchObject({ views: odd, readers: [even, odd] });
    const patch = (type: string, change: object) =>
      exact(api, "PATCH", `/posts/${body.id}`, change, `application/${type}-patch+json`);
    expect((await patch("merge", { views: highest })).body.views).toBe(highest);
    const steps = (value: bigint) => [
      { op: "test", path: "/views", value },
      { op: "add", path: "/readers/-", value: lowest },
    ];
    expect((await patch("json", steps(highest - 1n))).status).toBeGreaterThanOrEqual(400);
    expect((await patch("json", steps(highest))).body.readers).toEqual([even, odd, lowest]);
  });

  test.for<[object, unknown, unknown, string]>([
    [int64, highest, highest + 1n, 'must match format "int64", but is 9223372036854775808'],
    [int64, lowest, lowest - 1n, 'must match format "int64"'],
    [{ type: "integer", format: "int32" }, 1, odd, 'must match format "int32"'],
    [{ type: "integer", maximum: 2 ** 53 - 1 }, -odd, even, "must be <= 9007199254740991"],
    [{ type: "number", exclusiveMinimum: 0 }, odd, -odd, "must be > 0"],
    [{ minimum: 0 }, odd, -odd, "must be >= 0"],
    [{ type: "integer", maximum: 2 ** 64 }, 2n ** 64n - 1n, 2n ** 65n, "must be <="],
    [{ type: "integer", multipleOf: 2 }, even, odd, "must be multiple of 2"],
    [{ enum: [1, 2 ** 60] }, 2n ** 60n, odd, "must be one of"],
    [{ const: 2 ** 60 }, 2n ** 60n, odd, "must be"],
    [{ type: ["integer", "null"] }, odd, "a", "must be of type integer or null"],
    [{ type: "string" }, "a", odd, "must be of type string, but is 9007199254740993"],
    [{ type: "array", uniqueItems: true }, [even, odd, `${odd}`], [odd, odd], "duplicate"],
    [{ type: "array", uniqueItems: true }, [{ a: even }, { a: odd }], [{ a: odd }, { a: odd }], "duplicate"],
    [{ type: "integer" }, 10n ** 308n - 1n, 10n ** 309n, "beyond 1.8e308"],
  ])("%j is checked", async ([schema, good, bad, problem]) => {
    const api = await mockOf(
      openapi({ "/check": { post: { requestBody: json(object({ v: schema })), responses: { 204: notFound } } } }),
    );
    expect((await exact(api, "POST", "/check", { v: good })).status).toBe(204);
    const refusal = await exact(api, "POST", "/check", { v: bad });
    expect([refusal.status, refusal.body.detail]).toEqual([400, expect.stringContaining(problem)]);
  });

  test.for(["query", "header"])("a %s parameter is checked to the last digit", async (location) => {
    const parameters = [{ name: "n", in: location, required: true, schema: int64 }];
    const api = await mockOf(openapi({ "/check": { get: { parameters, responses: { 204: notFound } } } }));
    const statusFor = async (n: bigint) => (await api.get(`/check?n=${n}`, { n: String(n) })).status;
    expect([await statusFor(highest), await statusFor(highest + 1n)]).toEqual([204, 400]);
  });

  test("a token may be asked to last for any integer", async () => {
    const api = await mockOf(blog);
    const form = `grant_type=client_credentials&expires_in=${odd}`;
    expect((await exact(api, "POST", "/_livespec/token", form, "application/x-www-form-urlencoded")).status).toBe(200);
  });

  test("Ditto finds and sorts by the last digit", async () => {
    const { raw, mock } = await startDitto({ empty: true });
    onTestFinished(() => mock.stop());
    for (const [name, n] of Object.entries({ a: odd, b: even, c: 5 }))
      expect((await exact(raw, "PUT", `/things/x:${name}`, { attributes: { n } })).status).toBe(201);
    const found = async (query: string) =>
      (await exact(raw, "GET", `/search/things?${query}`)).body.items.map(({ attributes }: any) => attributes.n);
    expect(await found(`filter=eq(attributes/n,${odd})`)).toEqual([odd]);
    expect(await found(`filter=lt(attributes/n,${odd})`)).toEqual([even, 5]);
    expect(await found("option=sort(%2Battributes/n)")).toEqual([5, even, odd]);
  });
});

describe("in fixtures", () => {
  const yaml = `/posts:
  - { id: ${even}, views: ${lowest} }
  - id: &id ${odd}
    views: ${highest}
    readers: [${even}, *id]
    extra: { deep: [-${odd}] }
`;
  test.for([
    ["posts.json", toJson(fixtures, 2)],
    ["posts.yaml", yaml],
    ["old.yaml", `%YAML 1.1\n---\n${yaml}`],
  ])("%s keeps every digit, with no warning", async ([name, content]) => {
    const warnings: string[] = [];
    const file = createProject().write(name, content);
    const api = await mockOf(blog, { fixtures: file, onWarning: (warning) => warnings.push(warning) });
    expect([await listed(api), warnings]).toEqual([posts, []]);
  });

  test("a dump loads back as it was, by route and by method", async () => {
    const [first, second, third] = [await mockOf(blog, { fixtures }), await mockOf(blog), await mockOf(blog)];
    const dump = await exact(first, "GET", "/_livespec/fixtures");
    expect((await exact(second, "PUT", "/_livespec/fixtures", dump.text)).status).toBe(204);
    expect(first.mock.control.dump()).toEqual(fixtures);
    await third.mock.control.load(first.mock.control.dump());
    expect([await listed(second), await listed(third)]).toEqual([posts, posts]);
  });

  test("the console's routes read and replace a record", async () => {
    const api = await mockOf(blog, { fixtures });
    const path = `/_livespec/entry?dn=${encodeURIComponent(dnOf(odd))}`;
    expect((await exact(api, "PUT", path, { id: even })).body.detail).toContain(`id must stay ${odd}`);
    expect((await exact(api, "PUT", path, { id: odd, views: odd })).status).toBe(204);
    expect((await exact(api, "GET", path)).body.record).toEqual({ id: odd, views: odd });
  });
});

describe("over LDAP", () => {
  test("reads, filters, writes and LDIF keep every digit", async () => {
    const api = await mockOf(blog, { fixtures, ldapPort: 0 });
    const ldap = await ldapAt(api.mock.ldapUrl);
    const [entry] = await ldap.entries(dnOf(odd));
    expect(entry).toMatchObject({ views: `${highest}`, readers: [`${even}`, `${odd}`] });
    expect(await ldap.dns(suffix, `(readers=${odd})`)).toEqual([dnOf(odd)]);

    await ldap.change(dnOf(even), "replace", "views", `${highest - 1n}`);
    expect(await ldap.dns(suffix, `(views>=${highest})`)).toEqual([dnOf(odd)]);
    expect(await codeOf(ldap.change(dnOf(even), "replace", "views", `${highest + 1n}`))).toBe(21);
    await ldap.client.add(dnOf(highest), { objectClass: entry.objectClass as string[], views: `${odd}` });
    const classes = [entry.objectClass].flat().map((name) => `objectClass: ${name}\n`);
    await api.mock.control.add({ ldif: [`dn: ${dnOf(highest - 1n)}\n${classes.join("")}views: -${odd}\n`] });
    expect(await listed(api)).toEqual(
      expect.arrayContaining([
        { id: even, views: highest - 1n },
        posts[1],
        { id: highest, views: odd },
        { id: highest - 1n, views: -odd },
      ]),
    );
  });

  test("a record passes through an upstream with every digit", async (context) => {
    const { url } = await startSlapd(context);
    const writer = await startSubman({ upstream: url });
    expect((await exact(writer, "PATCH", subscriber, { serial: odd })).status).toBeLessThan(300);
    const reader = await startSubman({ upstream: url });
    expect((await exact(reader, "GET", subscriber)).body.serial).toBe(odd);
  });
});

describe("generated code", () => {
  const echo = openapi({
    "/echo/{id}": {
      post: {
        parameters: [inPath("id", int64)],
        requestBody: json(object({ all: { type: "array", items: int64 } })),
        responses: { 200: json(int64) },
      },
    },
  });
  const input = { path: { id: odd }, body: { all: [odd] } };

  test("gets numbers, as its types say", async () => {
    const { call, seen } = await connect(echo, { status: 200, body: odd });
    expect((await call(input)).body).toBe(2 ** 53);
    const body = { all: [2 ** 53] };
    expect(seen).toMatchObject([{ path: { id: 2 ** 53 }, body, content: { body } }]);
  });

  test("a client can be given another JSON parser", async () => {
    const { call } = await connect(echo, { status: 200, body: odd }, { parseJson: parseExactJson });
    expect((await call(input)).body).toBe(odd);
  });
});

test("verify follows long ids, and removes no record whose id merely rounds to its own", async () => {
  const stored = new Map<string, object>([[`${even}`, { id: even, readers: [even, odd] }]]);
  let next = odd;
  const url = await serve((request, response) => {
    const answer = (status: number, body?: unknown) =>
      void response.writeHead(status, { "content-type": "application/json" }).end(toJson(body));
    void request.toArray().then((chunks) => {
      const [, , id] = request.url!.split("?")[0].split("/");
      const sent = chunks.length > 0 ? (parseExactJson(Buffer.concat(chunks).toString()) as object) : {};
      if (request.method === "POST") {
        stored.set(`${next}`, { ...sent, id: next });
        return answer(201, stored.get(`${next++}`));
      }
      if (id === undefined) return answer(200, [...stored.values()]);
      if (!stored.has(id)) return answer(404);
      if (request.method === "DELETE") return answer(204, void stored.delete(id));
      if (request.method === "PATCH")
        stored.set(
          id,
          filterKeys({ ...stored.get(id), ...sent, id: BigInt(id) }, (_, value) => value !== null),
        );
      answer(200, stored.get(id));
    });
  });
  const report = await verify({ contract: (await contractOf(blog)).contract, url, only: ["crud", "responses"] });
  expect(failuresOf(report)).toEqual([]);
  expect(withOutcome(report, "passed").map(({ name }) => name)).toContainEqual(expect.stringMatching(/^crud/));
  expect([...stored.keys()]).toEqual([`${even}`]);
});
