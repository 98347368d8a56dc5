import { onTestFinished } from "vitest";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import type { MockOptions } from "../../mock/server/mock-options.js";
import { apiAt } from "./api.js";
import { inPath, json, object, openapi, ref, text } from "./contracts.js";
import { createProject } from "./project.js";

const integer = { type: "integer" };
const room = object({ id: text, topic: text }, ["id", "topic"]);
const typed = (type: string, fields: object) =>
  object({ type: { const: type }, ...fields }, ["type", ...Object.keys(fields)]);
const channel = (address: string, payloads: Record<string, object>, more = {}) => ({
  address,
  servers: [{ $ref: "#/servers/open" }],
  messages: Object.fromEntries(Object.entries(payloads).map(([name, payload]) => [name, { name, payload }])),
  ...more,
});
const action = (action: string, name: string, more = {}) => ({
  action,
  channel: { $ref: `#/channels/${name}` },
  ...more,
});

const rest = openapi(
  {
    "/rooms": {
      get: { responses: { 200: json({ type: "array", items: ref("Room") }) } },
      post: { requestBody: json(ref("Room")), responses: { 201: json(ref("Room")) } },
    },
    "/rooms/{roomId}": {
      parameters: [inPath("roomId")],
      get: { responses: { 200: json(ref("Room")) } },
      put: { requestBody: json(ref("Room")), responses: { 200: json(ref("Room")) } },
      delete: { responses: { 204: { description: "" } } },
    },
  },
  { Room: room },
  { servers: [{ url: "http://localhost/api" }] },
);

const channels = {
  roomCreated: channel("/rooms", { roomCreated: room }),
  talk: channel(
    "/talk/{floor}",
    { said: object({ n: integer, text }, ["n"]) },
    {
      parameters: { floor: { enum: ["up", "down"] } },
      bindings: { ws: { query: object({ since: integer }, [], { additionalProperties: false }) } },
    },
  ),
  ping: channel("/", { ping: typed("ping", { reqid: integer }) }),
  pong: channel("/", { pong: typed("pong", { reqid: integer }) }),
  notice: channel("/", { notice: text }),
  staff: channel("/staff", { alarm: object({ n: integer }, ["n"]) }, { servers: [{ $ref: "#/servers/secured" }] }),
  ticker: channel(
    "/ticker",
    { tick: object({ n: integer }, ["n"]) },
    { servers: [{ $ref: "#/servers/lines" }], "x-livespec": { sse: false } },
  ),
};

const events = {
  asyncapi: "3.0.0",
  info: { title: "Chat", version: "1" },
  servers: {
    open: { host: "localhost", protocol: "ws" },
    secured: { host: "localhost", protocol: "wss", security: [{ type: "http", scheme: "bearer" }] },
    lines: { host: "localhost", protocol: "https" },
  },
  channels,
  operations: {
    ...Object.fromEntries(
      ["roomCreated", "talk", "notice", "staff", "ticker"].map((name) => [name, action("send", name)]),
    ),
    answerPing: action("receive", "ping", { reply: { channel: { $ref: "#/channels/pong" } } }),
  },
};

/** A mock with channels of each kind that the HTTP port serves. It sends no samples, unless `live` is false. */
export async function startChat(options: Partial<MockOptions> = {}) {
  const project = createProject({
    "api.json": JSON.stringify(rest),
    "events.json": JSON.stringify(events),
    "livespec.yaml": "openapi: api.json\nasyncapi: events.json\n",
  });
  const { contract } = await loadContract({ contract: project.path("livespec.yaml") });
  const mock = await launchMock({ contract, live: true, ...options });
  onTestFinished(() => mock.stop());
  const say = (n: number, floor = "up", text?: string) =>
    mock.control.emit({ channel: `/talk/${floor}`, payload: { n, text } });
  return { ...apiAt(mock.url), mock, control: mock.control, contract, say };
}
