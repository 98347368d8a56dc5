import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { formatReport, verify } from "../../../conformance/index.js";
import { generate } from "../../../generator/index.js";
import { explain } from "../../../generator/load/explain.js";
import { contractClient } from "../../../runtime/client/index.js";
import { contractServer } from "../../../runtime/index.js";
import { eventsOf } from "../../support/api.js";
import { compile } from "../../support/compile.js";
import { contractOf, mockOf, object, openapi, ref, text } from "../../support/contracts.js";

const [json, ndjson, sse] = ["application/json", "application/x-ndjson", "text/event-stream"];
const flag = { type: "boolean" };
const piece = { schema: object({ text, done: flag }, ["text", "done"]) };
const whole = { schema: object({ answer: text }, ["answer"]) };
const answers = (content: object) => ({ 200: { description: "", content } });

function chat(content: object, more = {}, schemas = {}) {
  const media = { schema: object({ prompt: text, stream: { ...flag, default: true } }) };
  const requestBody = { content: { [json]: media, "multipart/form-data": media } };
  return openapi(
    { "/chat": { post: { operationId: "chat", requestBody, responses: answers(content), ...more } } },
    schemas,
  );
}
const reading = (content: object, more = {}) =>
  openapi({
    "/load": {
      get: {
        operationId: "load",
        parameters: [{ name: "stream", in: "query", schema: flag }],
        responses: answers(content),
        ...more,
      },
    },
  });

const kind = (type: string) => object({ type: { const: type } }, ["type"]);
const replies = (more = {}) =>
  chat(
    { [json]: whole, [sse]: { schema: ref("Piece") } },
    { description: "The stream ends with `data: [DONE]`.", ...more },
    { Piece: { oneOf: ["reply_stop", "error", "part_delta", "reply_start"].map(kind) } },
  );

async function ask(url: string, body: object | undefined, accept = "*/*") {
  const headers = { accept, "content-type": json };
  const response = await fetch(url, body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers });
  return {
    status: response.status,
    type: response.headers.get("content-type")?.split(";")[0],
    text: await response.text(),
  };
}
const linesIn = (body: string) =>
  body
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
async function all(events: AsyncIterable<unknown>) {
  const seen = [];
  for await (const event of events) seen.push(event);
  return seen;
}

test.for<[declared: string[], stream: boolean | undefined, accept: string, expected: string]>([
  [[json, sse], true, json, sse],
  [[json, sse], true, "image/png", sse],
  [[json, sse], false, `${json}, ${sse}`, json],
  [[json, sse], false, sse, sse],
  [[json, sse], undefined, "*/*", json],
  [[json, sse], undefined, sse, sse],
  [[json, ndjson], true, json, ndjson],
  [[json, ndjson], true, sse, ndjson],
  [[json, ndjson], false, `${ndjson}, ${json}`, json],
  [[json, ndjson], undefined, "*/*", json],
  [[json, ndjson], undefined, ndjson, ndjson],
  [[json, ndjson, sse], true, json, sse],
  [[json, ndjson, sse], true, ndjson, ndjson],
  [[json, ndjson, "application/jsonl"], true, "application/jsonl", "application/jsonl"],
  [[ndjson], false, "*/*", ndjson],
  [[sse], false, json, sse],
  [[json], true, "*/*", json],
])("of %j, stream: %s with Accept: %s gets %s, which ends", async ([declared, stream, accept, expected]) => {
  const { url } = await mockOf(chat(Object.fromEntries(declared.map((type) => [type, type === json ? whole : piece]))));
  expect(await ask(`${url}/chat`, { stream }, accept)).toMatchObject({ status: 200, type: expected });
});

test("the switch is read from a form and from a packed body, and a bad body is still refused", async () => {
  const api = await mockOf(chat({ [json]: whole, [sse]: piece }));
  const body = new FormData();
  body.set("stream", "true");
  const form = await fetch(`${api.url}/chat`, { method: "POST", body });
  const packed = await api.send("POST", "/chat", gzipSync('{"stream":true}'), { "content-encoding": "gzip" });
  expect([form.headers.get("content-type"), packed.headers["content-type"]]).toEqual([sse, sse]);
  const refused = [await api.post("/chat", '{"stream":true'), await api.post("/chat", { stream: true, prompt: 1 })];
  expect(refused.map(({ status }) => status)).toEqual([400, 400]);
});

test("each line is a chunk of its own, and only the last is done", async () => {
  const api = await mockOf(chat({ [json]: whole, [ndjson]: piece }));
  const chunks: string[] = [];
  const response = await api.open("POST", "/chat", { stream: true });
  await new Promise((resolve) => response.on("data", (chunk) => chunks.push(String(chunk))).on("end", resolve));
  expect(chunks.map((chunk) => JSON.parse(chunk).done)).toEqual([false, false, true]);
});

test("an example gives the lines, and its final status comes last", async () => {
  const example = ["success", "a", "b", "c"].map((status) => JSON.stringify({ status })).join("\n");
  const { url } = await mockOf(chat({ [json]: whole, [ndjson]: { schema: object({ status: text }), example } }));
  const lines = linesIn((await ask(`${url}/chat`, { stream: true })).text);
  expect(lines.map(({ status }) => status)).toEqual(["a", "b", "c", "success"]);
});

test("a JSON text sequence has its separators, and the client reads it once", async () => {
  const content = { "application/json-seq": { schema: { type: "array", items: text }, example: ["a\nb", "c", "d"] } };
  const { url, contract } = await mockOf(
    openapi({ "/all": { get: { operationId: "all", responses: answers(content) } } }),
  );
  expect((await ask(`${url}/all`, undefined)).text).toBe('\x1e"a\\nb"\n\x1e"c"\n\x1e"d"\n');
  const client: any = contractClient(contract, { baseUrl: url });
  expect(await all(client.allStream())).toEqual(["a\nb", "c", "d"].map((data) => ({ event: "message", data })));
});

test("a GET that is switched on ends, and one that only accepts SSE goes on", async () => {
  const api = await mockOf(reading({ [json]: whole, [sse]: piece }));
  expect(await eventsOf(await api.open("GET", "/load?stream=1")).untilEnd()).toHaveLength(3);
  expect(await eventsOf(await api.open("GET", "/load", undefined, { accept: sse })).take(4)).toHaveLength(4);
  expect((await api.get("/load?stream=false")).body).toHaveProperty("answer");
});

test("a GET that declares only JSON repeats it, except to a client that expects one value", async () => {
  const { url, contract } = await mockOf(reading({ [json]: whole }));
  const one = { answer: expect.any(String) };
  expect(linesIn((await ask(`${url}/load?stream=true`, undefined)).text)).toEqual([one, one, one]);
  const client: any = contractClient(contract, { baseUrl: url });
  expect((await client.load({ query: { stream: true } })).body).toEqual(one);
  expect(await all(client.loadStream())).toHaveLength(3);
});

test("events are named after their type, in order, with the end marker", async () => {
  const { url, contract } = await mockOf(replies());
  const order = ["reply_start", "part_delta", "reply_stop"];
  const frames = order.map((type, index) => `event: ${type}\nid: ${index + 1}\ndata: {"type":"${type}"}\n\n`);
  expect((await ask(`${url}/chat`, { stream: true }, json)).text).toBe(`${frames.join("")}data: [DONE]\n\n`);

  // A client from before these guesses has none of them in its Contract.
  const channels = contract.channels.map((each) => ({ ...each, stream: { operation: "chat", selector: {} } }));
  for (const each of [contract, { ...contract, channels }]) {
    const client: any = contractClient(each, { baseUrl: url });
    const events = await all(client.chatStream({ body: { prompt: "Hello" } }));
    expect(events).toMatchObject(order.map((type) => ({ event: "message", data: { type } })));
  }
});

test("x-livespec replaces each guess", async () => {
  const stream = { events: ["part_delta", "part_delta", "error"], endMarker: false };
  const api = await mockOf(replies({ "x-livespec": { stream } }));
  const events = await eventsOf(await api.open("POST", "/chat", { stream: true })).untilEnd();
  expect(events.map(({ event }) => event)).toEqual(stream.events);

  const unswitched = await mockOf(replies({ "x-livespec": { stream: { askedBy: false } } }));
  expect((await ask(`${unswitched.url}/chat`, { stream: true })).type).toBe(json);

  const stated = { askedBy: "body.stream", lastEvent: { answer: "Bye" } };
  const undeclared = await mockOf(chat({ [json]: whole }, { "x-livespec": { stream: stated } }));
  expect(linesIn((await ask(`${undeclared.url}/chat`, { stream: true })).text).at(-1)).toEqual({ answer: "Bye" });
});

test.for([
  [{ askedBy: "body.streem" }, 'Did you mean "body.stream"?'],
  [{ events: ["reply_stat"] }, 'Did you mean "reply_start"?'],
  [{ eventField: "kind" }, '"kind" is not a field that tells'],
  [{ endMark: "x" }, "endMarker"],
] as const)("the statement %j is refused", async ([stream, message]) => {
  await expect(contractOf(replies({ "x-livespec": { stream } }))).rejects.toThrow(message);
});

test.for([true, false])("verify checks the JSON answer and the stream, with %s as the example", async (example) => {
  const parameters = [{ name: "stream", in: "query", required: true, schema: { ...flag, examples: [example] } }];
  const { url, contract, mock } = await mockOf(reading({ [json]: whole, [sse]: piece }, { parameters }));
  const report = await verify({ contract, url, strict: true, only: ["responses", "streams"] });
  expect(report.ok, formatReport(report)).toBe(true);
  expect(
    mock.control
      .requests()
      .map((request) => request.url)
      .filter((path) => path !== "/")
      .sort(),
  ).toEqual(["/load?stream=false", "/load?stream=true"]);
});

test("explain shows the guesses", async () => {
  const { project } = await contractOf(replies());
  const { operations } = (await explain({ contract: project.path("api.json") })).explanation;
  expect(Object.fromEntries(operations[0]!.findings.map(({ key, value }) => [key.join("."), value]))).toMatchObject({
    "stream.askedBy": "body.stream",
    "stream.eventField": "type",
    "stream.events": ["reply_start", "part_delta", "reply_stop"],
    "stream.endMarker": "[DONE]",
  });
});

test("a server streams lines from their handler, and without one leaves them to the operation's", async () => {
  const { contract } = await contractOf(chat({ [json]: whole, [ndjson]: piece }));
  const serve = async (handlers: object) => {
    const server = contractServer(contract, handlers, { onError: () => undefined });
    onTestFinished(() => server.close());
    return ask(`${await server.listen({ host: "127.0.0.1", port: 0 })}/chat`, { stream: true });
  };
  const bytes = () => ({ status: 200, headers: { "content-type": ndjson }, body: Buffer.from("{}\n") });
  const yielding = (...lines: object[]) =>
    async function* () {
      for (const data of lines) yield { event: "message", data };
    };
  const line = { text: "Hi", done: true };
  expect((await serve({ chat: bytes })).text).toBe("{}\n");
  expect(linesIn((await serve({ chat: bytes, chatStream: yielding(line) })).text)).toEqual([line]);
  // An answer that fails half-way must not look complete.
  await expect(serve({ chatStream: yielding(line, {}) })).rejects.toThrow();
});

test("generated handlers need none for lines, and the client's lines are typed", async () => {
  const { project } = await contractOf(chat({ [ndjson]: piece }));
  await generate({ contract: project.path("api.json"), out: project.path("generated") });
  project.write(
    "use.ts",
    `import type { Client } from "./generated/client.js";
    import type { Handlers } from "./generated/handlers.js";
    export const handlers = (chat: Handlers["chat"]): Handlers => ({ chat });
    export async function read(client: Client): Promise<boolean | undefined> {
      for await (const { data } of client.chatStream({ body: { prompt: "Hello" } })) return data.done;
    }`,
  );
  expect(await compile(project, {}, ["use.ts"])).toBe("");
});

test("JSON lines have their declared headers, and the example that Prefer names", async () => {
  const examples = { one: { value: '{"n":1}\n' }, two: { value: '{"n":2}\n{"n":3}\n' } };
  const content = { [ndjson]: { schema: object({ n: { type: "integer" } }), examples } };
  const headers = { "X-Export": { required: true, schema: text, example: "e7" } };
  const api = await mockOf(openapi({ "/all": { get: { responses: { 200: { description: "", content, headers } } } } }));
  const response = await fetch(`${api.url}/all`, { headers: { prefer: "example=two" } });
  expect([response.headers.get("x-export"), await response.text()]).toEqual(["e7", examples.two.value]);
  expect((await api.get("/all", { prefer: "example=three" })).status).toBe(404);
});
