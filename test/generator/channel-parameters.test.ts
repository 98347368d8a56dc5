import { expect, onTestFinished, test } from "vitest";
import { generate, loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import { compile } from "../support/compile.js";
import { inPath, openapi, text } from "../support/contracts.js";
import { createProject } from "../support/project.js";

const info = { title: "Locks", version: "1" };
const message = { payload: text };
const stream = { 200: { description: "", content: { "text/event-stream": {} } } };

const version3 = {
  asyncapi: "3.0.0",
  info,
  servers: { web: { host: "a", protocol: "http" }, broker: { host: "b", protocol: "mqtt" } },
  channels: Object.fromEntries(
    [
      ["gates", "/gates/{side}?unit={unit}", "web"],
      ["levels", "/levels/{side}", "web"],
      ["orders", "orders/{side}", "broker"],
    ].map(([name, address, server]) => [
      name,
      {
        address,
        servers: [{ $ref: `#/servers/${server}` }],
        parameters: { side: { enum: ["upper", "lower"] }, ...(name === "gates" && { unit: { enum: ["m"] } }) },
        messages: { message },
      },
    ]),
  ),
  operations: { order: { action: "send", channel: { $ref: "#/channels/orders" } } },
};
const number = { parameters: { n: { schema: { type: "integer", minimum: 1 } } } };
const version2 = {
  asyncapi: "2.6.0",
  info,
  servers: { web: { url: "a", protocol: "http" }, broker: { url: "b", protocol: "mqtt" } },
  channels: {
    "/locks/{n}": { ...number, servers: ["web"], subscribe: { operationId: "locks", message } },
    "/pumps/{n}": { servers: ["web"], parameters: { n: { schema: { ...text, enum: ["1"] } } }, subscribe: { message } },
    "boats/{n}": { ...number, servers: ["broker"], publish: { operationId: "onBoat", message } },
  },
};
const looser = openapi({
  "/levels/{which}": { parameters: [inPath("which", { ...text, maxLength: 9 })], get: { responses: stream } },
  "/pumps/{id}": { get: { parameters: [inPath("id", { type: "integer" })], responses: stream } },
});

function locks() {
  const project = createProject();
  const write = (name: string, document: object) => project.write(name, JSON.stringify(document));
  const asyncapi = [write("three.json", version3), write("two.json", version2)];
  return { project, options: { openapi: [write("api.json", looser)], asyncapi } };
}

test("a stream is refused for a value that its channel's parameter does not allow", async () => {
  const { contract } = await loadContract(locks().options);
  const mock = await launchMock({ contract });
  onTestFinished(() => mock.stop());
  const statusOf = async (path: string) => {
    const response = await fetch(mock.url + path, { headers: { accept: "text/event-stream" } });
    await response.body?.cancel();
    return response.status;
  };
  const allowed = ["/gates/upper?unit=m", "/levels/lower", "/locks/1", "/pumps/1"];
  const refused = ["/gates/left", "/gates/upper?unit=ft", "/levels/left", "/locks/0", "/locks/a", "/pumps/2"];
  expect(await Promise.all(allowed.map(statusOf))).toEqual(allowed.map(() => 200));
  expect(await Promise.all(refused.map(statusOf))).toEqual(refused.map(() => 400));
  expect(contract.channels.find(({ name }) => name === "onBoat")?.parameters).toEqual({
    n: number.parameters.n.schema,
  });
});

test("a channel's parameters are typed, on any protocol", async () => {
  const { project, options } = locks();
  await generate({ ...options, out: project.path("api") });
  project.write(
    "use.ts",
    `import type { Client, Receivers, Senders } from "./api/index.js";
    export function use(client: Client, senders: Senders, receivers: Receivers) {
      client.gates({ path: { side: "upper" }, query: { unit: "m" } });
      client.levels({ path: { which: "lower" } });
      client.locks({ path: { n: 1 } });
      senders.order("a", { side: "upper" });
      receivers.onBoat("a", { n: 1 });
      // @ts-expect-error no such side
      client.gates({ path: { side: "left" } });
      // @ts-expect-error OpenAPI allows it, but the channel does not
      client.levels({ path: { which: "left" } });
      // @ts-expect-error not a number
      client.locks({ path: { n: "a" } });
      // @ts-expect-error no such side
      senders.order("a", { side: "left" });
    }`,
  );
  expect(await compile(project)).toBe("");
});
