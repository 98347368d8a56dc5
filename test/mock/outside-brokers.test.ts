import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { brokerMock, depotDocuments } from "../support/depot.js";
import { freePort, startCli } from "../support/processes.js";
import { createFolder } from "../support/project.js";

const protocols = ["mqtt", "amqp", "kafka"];
const mockArgs = (url: string) => [
  ...["mock", "--openapi", ...depotDocuments.openapi, "--asyncapi", ...depotDocuments.asyncapi],
  ...["--port", "0", "--ldap-port", "0", "--broker", url],
];

test.for(protocols)("an unreachable %s broker gets a warning without the password", async (protocol) => {
  const place = `127.0.0.1:${await freePort()}`;
  const { warnings, post } = await brokerMock({ brokers: [`${protocol}://me:hush@${place}`] });
  expect((await post("/parcels", { id: "p", grams: 1 })).status).toBe(201);
  expect(await warnings.next()).toMatch(new RegExp(`^Cannot use the broker ${protocol}://${place}: .*ECONNREFUSED`));
  expect(warnings.all.join()).not.toContain("hush");
});

test.for(protocols)("a silent %s broker holds up neither the start nor the end", async (protocol) => {
  const silent = createServer((socket) => socket.on("error", () => undefined).resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  const reached = once(silent, "connection");
  const cli = startCli(mockArgs(`${protocol}://127.0.0.1:${(silent.address() as AddressInfo).port}`));
  await Promise.all([cli.waitFor(/listening on/), reached]);
  cli.child.kill("SIGINT");
  expect(await cli.exited).toMatchObject({ code: 0, stderr: "" });
});

test.for(["http://me:hush@127.0.0.1:1", "amqp://127.0.0.1:1/hush@127.0.0.1", "amqp://me:hush%@127.0.0.1:1", "hush"])(
  "the URL %s is refused without being shown",
  async (url) => {
    await expect(brokerMock({ brokers: [url] })).rejects.toThrow(/^(?!.*hush)A broker's URL must look like/);
  },
);

test("a client that is not installed gets its install command", async () => {
  const hide = createFolder().write(
    "hide.cjs",
    `const { prototype } = require("node:module"), real = prototype.require;
    prototype.require = function (name) { return real.call(this, name === "kafkajs" ? "not-installed" : name); };`,
  );
  const { exited } = startCli(mockArgs(`kafka://127.0.0.1:${await freePort()}`), {
    env: { NODE_OPTIONS: `--require ${hide}` },
  });
  expect(await exited).toMatchObject({ code: 2, stderr: expect.stringContaining("npm install kafkajs") });
});
