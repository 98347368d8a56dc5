import { join } from "node:path";
import { expect, test } from "vitest";
import { json, object, openapi, text } from "../support/contracts.js";
import { adapters, generated, posting } from "./adapters.js";
import { vault } from "./vault.js";

const code = await generated({ openapi: vault.openapi });
const refusing = (status: number) => () => Promise.reject(new code.HttpError(status, "No", { "retry-after": "1" }));

test("every refusal has the contract's error body, also where its operation declares none", async () => {
  const handlers = { usual: refusing(401), open: () => Promise.reject("secret") };
  const { send } = await adapters.Web(code, handlers, { bodyLimit: 20, onError: () => undefined });
  const cases: [string, RequestInit, number, string, string][] = [
    ["/items", posting({}), 400, "INVALID_ARGUMENT", "body.name is required"],
    ["/usual", {}, 401, "UNAUTHENTICATED", "No"],
    ["/other", {}, 404, "NOT_FOUND", "The contract has no path /other"],
    ["/items", {}, 405, "UNKNOWN", "/items takes POST"],
    ["/items", posting("x".repeat(20)), 413, "UNKNOWN", "over 20 bytes"],
    ["/items", posting({}, { "content-type": "text/csv" }), 415, "UNKNOWN", "Content-Type"],
    ["/open", {}, 500, "UNKNOWN", "The server failed"],
  ];
  const startedAt = new Date().toISOString();
  for (const [path, init, status, name, message] of cases) {
    const response = await send(path, init);
    const { error } = (await response.json()) as any;
    expect([response.status, response.headers.get("content-type"), error]).toEqual([
      status,
      "application/json; charset=utf-8",
      { status, code: name, message: expect.stringContaining(message), at: expect.any(String), trace: "" },
    ]);
    expect(error.at >= startedAt).toBe(true);
  }
});

test("a thrown HttpError takes the schema of its own status, and keeps its headers", async () => {
  const response = await (await adapters.Web(code, { add: refusing(409) })).send("/items", posting({ name: "a" }));
  expect([response.status, response.headers.get("retry-after"), await response.json()]).toEqual([
    409,
    "1",
    { reason: "No" },
  ]);
});

test("formatError brings problem details back, and code of the first release never lost them", async () => {
  const released = await import(join(import.meta.dirname, "../release/e19f499/recorded/garden/generated/server.ts"));
  const servers = [adapters.Web(code, {}, { formatError: code.problemDetails }), adapters.Fastify(released, {})];
  for (const { send } of await Promise.all(servers))
    expect(await (await send("/other")).json()).toMatchObject({ type: "about:blank", status: 404 });
});

const as = (type: string, schema: object) => ({ description: "", content: { [type]: { schema } } });
const shapes: [string, object, number, unknown][] = [
  ["only 422", { 422: json(object({ detail: text })) }, 422, { detail: "query.n is required" }],
  [
    "a range, and a list",
    { "4XX": json(object({ errors: { type: "array", items: object({ title: text }) } })) },
    400,
    { errors: [{ title: "query.n is required" }] },
  ],
  [
    "a list whose items require more than a message",
    {
      400: json(object({ errors: { type: "array", items: object({ code: text, detail: text }, ["code", "detail"]) } })),
    },
    400,
    { errors: [{ code: "bad_request", detail: "query.n is required" }] },
  ],
  ["a JSON string", { default: json(text) }, 400, "query.n is required"],
  ["plain text", { 400: as("text/plain", text) }, 400, "query.n is required"],
  ["a short message", { 400: json(object({ message: { ...text, maxLength: 12 } })) }, 400, { message: "Bad Request" }],
  [
    "constants and a free code",
    {
      400: json(object({ object: { const: "error" }, code: text, ok: { type: "boolean" } }, ["object", "code", "ok"])),
    },
    400,
    { object: "error", code: "bad_request", ok: false },
  ],
  [
    "problem details",
    { 400: as("application/problem+json", object({ title: text, detail: text })) },
    400,
    { type: "about:blank", title: "Bad Request", status: 400, detail: "query.n is required" },
  ],
];
const parameters = [{ name: "n", in: "query", required: true, schema: text }];
const paths = shapes.map(([, errors], index) => [
  `/${index}`,
  { get: { parameters, responses: { 200: json({}), ...errors } } },
]);
const varied = await generated({ openapi: openapi(Object.fromEntries(paths)) });

test.for(shapes.map((shape, index) => [...shape, index] as const))(
  "an error response with %s",
  async ([, , status, body, index]) => {
    const response = await (await adapters.Web(varied, {})).send(`/${index}`);
    const isJson = response.headers.get("content-type")?.includes("json");
    expect([response.status, await (isJson ? response.json() : response.text())]).toEqual([status, body]);
  },
);
