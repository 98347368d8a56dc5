import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import * as ditto from "../recorded/tiny-ditto/generated/index.js";
import { assertHas, listen, readStream, send, some, take } from "./support.js";

const failure = { status: 400, error: "search:failed", message: "Gave up" };

const handlers = some<ditto.Handlers>({
  getThing: ({ path }) => {
    throw new ditto.HttpError(Number(path.thingId.split(":")[1]), "Refused");
  },
  async *changesStream({ signal }) {
    yield { event: "message", data: { thingId: "a:1", status: 503 } };
    await once(signal, "abort");
  },
  async *searchStream({ request }) {
    yield { event: "message", data: { thingId: "a:1", status: 200 }, id: "a:1" };
    if (request.headers["x-fail"]) yield { event: "message", data: failure };
  },
});

test("the server refuses in Ditto's words", async (context) => {
  const url = `${await listen(context, ditto.createServer(handlers))}/api/2`;
  assertHas(await send("GET", `${url}/things/a:404`), {
    status: 404,
    contentType: "application/json",
    body: { status: 404, error: "things:thing.notfound", message: "Refused" },
  });
  const codes = {
    "/things/a:400": "json.invalid",
    "/things/a:401": "gateway:authentication.failed",
    "/things/a:403": "things:thing.notmodifiable",
    "/things/a:405": "gateway:method.notallowed",
    "/things/a:409": "things:thing.conflict",
    "/things/a:412": "things:precondition.failed",
    "/things/a:413": "things:thing.tooLarge",
    "/things/a:415": "mediatype.unsupported",
    "/things/a:418": "gateway:request.invalid",
    "/things/a:502": "gateway:internalerror",
    "/things/a:503": "gateway:service.unavailable",
    "/things/no-colon": "things:id.invalid",
    "/nowhere": "gateway:resource.notfound",
  };
  for (const [path, error] of Object.entries(codes)) assertHas((await send("GET", url + path)).body, { error });
});

test("streams have no space after a colon, the id last, and empty data as their keep-alive", async (context) => {
  const url = `${await listen(context, ditto.createServer(handlers))}/api/2`;
  assert.equal(await readStream(`${url}/search/things`), 'data:{"thingId":"a:1","status":200}\nid:a:1\n\n');
  const started = Date.now();
  assert.equal(await readStream(`${url}/things`, "data:\n\n"), 'data:{"thingId":"a:1","status":503}\n\ndata:\n\n');
  assert.ok(Date.now() - started < 14_000, "The keep-alive comes after a second, not after the usual fifteen");
});

test("a search ends, and throws if its last event is a failure", async (context) => {
  const client = ditto.createClient({ baseUrl: `${await listen(context, ditto.createServer(handlers))}/api/2` });
  assertHas(await take(client.searchStream(), 2), [{ id: "a:1" }]);
  await assert.rejects(take(client.searchStream({ headers: { "x-fail": "1" } })), {
    name: "ResponseError",
    status: 400,
    body: failure,
  });
  assertHas(await take(client.changesStream(), 1), [{ data: { status: 503 } }]);
});

test("the mock stores a Thing and finds it", async (context) => {
  const mock = await ditto.startMock();
  context.after(() => mock.stop());
  const client = ditto.createClient({ baseUrl: mock.url });
  const path = { thingId: "org.example:a" };
  assertHas(await client.putThing({ path, body: { attributes: { rank: 1 } } }), { status: 201 });
  assertHas(await client.getThing({ path }), { body: { ...path, attributes: { rank: 1 } } });
  assertHas(await take(client.searchStream()), [{ id: path.thingId }]);
});
