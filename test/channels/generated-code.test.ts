import { createServer } from "node:http";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { newPage, useChromium } from "../support/browser.js";
import { compile } from "../support/compile.js";
import { createProject } from "../support/project.js";
import { contractFolder, listen, startMarket } from "./market.js";

const program = `
import type { IncomingMessage } from "node:http";
import { createClient, createMirror, type Handlers, receiveWebhook, startMock, validators } from "./generated/index.js";

const is = <T>(value: T) => value;
const client = createClient({ baseUrl: "", validators });
const desk = client.desk({ parameters: { deskId: "north" }, query: { depth: 1 } });
for await (const { event, data } of desk) is<["tick", number]>([event, data.beat]);
is<number>((await desk.request("ask", { symbol: "A" })).data.price);
is<number | undefined>(createMirror(client.orderIds()).records.get("a")?.count);
is<number | undefined>(createMirror(client.orderFeed(), { collection: "/orders" }).records.get("a")?.count);
client.desk({ parameters: { deskId: "west" } }); // wrong
client.desk({ parameters: { deskId: "north" }, query: { depth: "1" } }); // wrong
client.desk(); // wrong
desk.send("note", { symbol: "A" }); // wrong
desk.send("tick", { beat: 1 }); // wrong
desk.request("note", { text: "" }); // wrong
createMirror(client.orderIds()).records.get("a")?.colour; // wrong

is<Pick<Handlers, "desk" | "orderFeed">>({});
is<Handlers["desk"]>({
  async *stream({ query }) {
    yield { event: "tick", data: { beat: query.depth ?? 0 } };
  },
  on: { ask: ({ symbol }) => ({ event: "quote", data: { price: symbol.length } }), note: async () => {} },
});
is<Handlers["desk"]>({ on: { ask: () => ({ event: "tick", data: { beat: 1 } }) } }); // wrong

declare const request: IncomingMessage | Request;
const webhook = await receiveWebhook(request, { secret: "" });
is<number>(webhook.event === "payoutSent" ? webhook.data.cents : webhook.data.count);
is<number>((await receiveWebhook(request, { only: ["payoutSent"] })).data.cents);
receiveWebhook(request, { only: ["payout"] }); // wrong

const mock = await startMock();
mock.emit({ channel: "desk", message: "tick", payload: { beat: 1 }, parameters: { deskId: "north" } });
mock.emit({ channel: "payoutSent" });
mock.addFault({ kind: "cut", on: "sendTick" });
mock.emit({ channel: "payoutSent", payload: { beat: 1 } }); // wrong
mock.emit({ channel: "desk", message: "tick", payload: { text: "" } }); // wrong
mock.emit({ channel: "desk", message: "orderCreated" }); // wrong
mock.emit({ channel: "dusk" }); // wrong
`;

async function generatedProject(files: Record<string, string>) {
  const project = createProject(files);
  await generate({ contract: contractFolder, out: project.path("generated"), skeleton: project.path("server") });
  return project;
}

test("the compiler checks sockets, mirrors, webhooks and emit, and takes the skeleton", async () => {
  const source = program.replace(/^.*\/\/ wrong$/gm, "// @ts-expect-error\n$&");
  expect(await compile(await generatedProject({ "program.ts": source }))).toBe("");
});

describe("in Chromium", () => {
  useChromium();

  test("a bundle with no validator and no ws asks, mirrors and resumes", async () => {
    const project = await generatedProject({});
    const { outputFiles, metafile } = await build({
      entryPoints: [project.path("generated/client.ts")],
      ...{ bundle: true, write: false, metafile: true, platform: "browser", globalName: "market" },
    });
    expect(Object.keys(metafile.inputs).filter((file) => /\/(ws|ajv|fastify|validation)\//.test(file))).toEqual([]);
    const { mock, client } = await startMarket();
    const page = await newPage();
    await page.goto(await listen(createServer((_request, response) => response.end("Market"))));
    await page.addScriptTag({ content: outputFiles[0]!.text });
    await page.evaluate(`
      var client = market.createClient({ baseUrl: ${JSON.stringify(mock.url)}, retry: { initialDelayMs: 1 } });
      var mirrors = [client.orderFeed(), client.orderEvents()].map((each) => market.createMirror(each));
      Promise.all(mirrors.map(({ ready }) => ready))`);
    expect(
      await page.evaluate('client.desk({ parameters: { deskId: "north" } }).request("ask", { ref: "r", symbol: "A" })'),
    ).toMatchObject({ event: "quote", data: { askRef: "r" } });

    for (const { id } of mock.streams()) mock.cutStream(id);
    const body = { id: "a", item: "pen", count: 1 };
    await client.createOrder({ body });
    const seen =
      'Promise.all(mirrors.map((each) => each.until((all) => all.has("a")).then(() => each.records.get("a"))))';
    expect(await page.evaluate(seen)).toEqual([body, body]);
    expect(mock.requests().filter(({ method, url }: any) => method === "GET" && url === "/orders")).toHaveLength(2);
  });
});
