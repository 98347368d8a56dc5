import { once } from "node:events";
import { request } from "node:http";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectRefusal } from "../support/api.js";
import { mebibyte, nested, startCappedMock } from "../support/capped.js";
import { object, openapi, text } from "../support/contracts.js";
import { dittoAt, expectDittoError, withQuery } from "../support/ditto.js";
import { createProject } from "../support/project.js";
import { expectSempError } from "../support/semp.js";

const spaces = Buffer.alloc(mebibyte, " ");
const packed = { "content-encoding": "gzip" };
/** A gibibyte, as members that are unpacked one after another. */
const bomb = Buffer.concat(Array(1024).fill(gzipSync(spaces)));
const deep = nested(5_000_000);
const overLimit = "over 10485760 bytes";

/** Sends a body until it is answered: in chunks, or below a Content-Length that it never reaches. */
async function sendEndless(url: string, headers = {}) {
  const outgoing = request(url, { method: "POST", headers: { "content-type": "application/json", ...headers } });
  let sent = 0;
  // Anything that the server leaves unread turns its close into a reset, which could overtake the answer.
  const more = (): unknown => (sent++ < 10 ? outgoing.write(spaces, more) : outgoing.write(" "));
  if ("content-length" in headers) outgoing.flushHeaders();
  else more();
  const [response] = await once(outgoing, "response");
  const body = JSON.parse(Buffer.concat(await response.toArray()).toString());
  outgoing.on("error", () => undefined).destroy();
  return { status: response.statusCode, headers: response.headers, body };
}
const huge = { "content-length": 2 ** 40 };

test("SubMan refuses bodies past each limit, as do the control routes", async () => {
  const api = await startCappedMock("subman");
  expectRefusal(await sendEndless(`${api.url}/realm`), 413, overLimit);
  expectRefusal(await sendEndless(`${api.url}/realm`, huge), 413, overLimit);
  expectRefusal(await api.send("POST", "/realm", bomb, packed), 413, `${overLimit} when unpacked`);
  expectRefusal(await api.post("/realm", deep), 400, "nested over 100 levels");
  expectRefusal(await api.get(`/realm?x=${"x".repeat(17_000)}`), 400, "over 16384 bytes");

  const problem = (status: number, naming: string) => ({ status, body: { detail: expect.stringContaining(naming) } });
  expect(await sendEndless(`${api.url}/_livespec/faults`)).toMatchObject(problem(413, overLimit));
  expect(await api.send("POST", "/_livespec/token", bomb, packed)).toMatchObject(problem(413, overLimit));
  expect(await api.post("/_livespec/move", deep)).toMatchObject(problem(400, "nested over 100 levels"));
  expect(await sendEndless(`${api.url}/_livespec/fixtures`, huge)).toMatchObject(problem(413, "body is over"));
  expect(await api.send("PUT", "/_livespec/fixtures", bomb, packed)).toMatchObject(problem(413, "when unpacked"));
  expect((await api.put("/_livespec/fixtures", `{"/realm": [{"id": "a"}]${" ".repeat(11 * mebibyte)}}`)).status).toBe(
    204,
  );

  // The request log must not keep what each refusal quotes.
  const longName = `{"id": "b", "${"x".repeat(mebibyte)}": 1}`;
  expect((await api.post("/realm", longName)).status).toBe(400);
  expect((await api.get("/_livespec/requests")).body.at(-1).reason.length).toBeLessThan(17_000);

  expect(await api.ids("/realm")).toEqual(["a"]);
  expect(api.output.stderr).toBe("");
});

test("SEMP refuses bodies and queries past each limit", async () => {
  const api = await startCappedMock("semp");
  const vpns = "/config/msgVpns";
  const list = (item: string, count: number) => Array(count).fill(item).join();
  expectSempError(await sendEndless(api.url + vpns), 27, overLimit);
  expectSempError(await api.send("POST", vpns, bomb, packed), 27, overLimit);
  expectSempError(await api.post(vpns, deep), 27, "nested over 100 levels");
  expectSempError(await api.get(`${vpns}?select=${list("*", 257)}`), 27, "may have 256");
  expectSempError(await api.get(`${vpns}?where=${list("enabled==true", 257)}`), 27, "may have 256");
  expect((await api.get(`${vpns}?select=${list("*", 256)}&where=${list("enabled==true", 256)}`)).status).toBe(200);
  expect(api.output.stderr).toBe("");
});

test("Ditto refuses bodies, filters and selectors past each limit", async () => {
  const { url, output } = await startCappedMock("ditto", "--empty");
  const ditto = dittoAt(url);
  const refuses = (answer: any, status: number, naming: string) => {
    expectDittoError(answer, status);
    expect(answer.body.message).toContain(naming);
  };
  const search = (query: Record<string, string>) =>
    ditto.raw.send("POST", "/search/things", new URLSearchParams(query).toString(), {
      "content-type": "application/x-www-form-urlencoded",
    });
  const put = (attributes: string) => ditto.raw.put("/things/a:b", `{"attributes": ${attributes}}`);
  refuses(await sendEndless(`${url}/things`), 413, overLimit);
  refuses(await put(nested(100, '{"a":', "1", "}")), 400, "nested over 100 levels");
  refuses(await put('{"a": [1, -1e999]}'), 400, "body.attributes.a[1] is a number beyond");
  refuses(await search({ filter: nested(100, "not(", "exists(thingId)", ")") }), 400, "nested over 100 levels");
  refuses(await search({ filter: "not(".repeat(mebibyte) }), 400, "over 65536 characters");
  refuses(await search({ fields: "a(".repeat(2 * mebibyte) }), 400, "over 65536 characters");
  refuses(await search({ option: `sort(${"-a,".repeat(mebibyte)})` }), 400, "over 65536 characters");
  refuses(await search({ namespaces: "a,".repeat(2 * mebibyte) }), 400, "over 65536 characters");
  refuses(await ditto.get(withQuery("/things", { fields: nested(100, "a(", "a", ")") })), 400, "nested over 100");

  // Only fixtures can bring a Thing over the size that a request may write.
  const addThing = async (thingId: string, attributes: object) => {
    const body = JSON.stringify({ "/things": [{ thingId, attributes }] });
    expect(
      (
        await fetch(`${url}/_livespec/fixtures`, {
          method: "POST",
          body,
          headers: { "content-type": "application/json" },
        })
      ).status,
    ).toBe(204);
  };
  const long = { a: Array(500_000).fill("a") };
  expect((await ditto.put("/things/a:long", { attributes: long })).status).toBe(413);
  await addThing("a:long", long);
  const likes = (count: number) => `or(${Array(count).fill('like(attributes/a,"*b*")').join()})`;
  refuses(await search({ filter: likes(100) }), 400, "over 10,000,000 steps");
  expect((await search({ filter: likes(2) })).body).toEqual({ items: [] });

  expect((await put(nested(99, '{"a":', "1e308", "}"))).status).toBe(201);
  expect((await put(JSON.stringify({ a: `"[\\${"[".repeat(200)}` }))).status).toBe(204);
  await addThing("a:wide", { a: `${"😀".repeat(mebibyte)}b` });
  const like = (end: string) => `like(attributes/a,"*${"😀?".repeat(80)}${end}*")`;
  const found = await search({
    filter: `and(${like("b")},${nested(97, "not(", 'eq(thingId,"a:c")', ")")})`,
    fields: "thingId",
  });
  expect(found.body).toEqual({ items: [{ thingId: "a:wide" }] });
  expect(output.stderr).toBe("");
});

test("any other contract refuses forms past each limit", async () => {
  const schema = object({ a: { type: "array", items: text }, o: { type: "object" } });
  const content = { "multipart/form-data": { schema }, "application/x-www-form-urlencoded": { schema } };
  const document = openapi({
    "/send": { post: { requestBody: { content }, responses: { 204: { description: "" } } } },
  });
  const api = await startCappedMock(createProject({ "api.json": JSON.stringify(document) }).path("api.json"));
  const multipart = { "content-type": "multipart/form-data; boundary=b" };
  const part = (name: string, value: string) =>
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
  const parts = (body: string) => api.send("POST", "/send", `${body}--b--`, multipart);
  const form = (body: string) =>
    api.send("POST", "/send", body, { "content-type": "application/x-www-form-urlencoded" });
  const problem = (status: number, naming: string) => ({ status, body: { detail: expect.stringContaining(naming) } });

  expect(await sendEndless(`${api.url}/send`, multipart)).toMatchObject(problem(413, overLimit));
  expect(await parts(part("a", "").repeat(10_001))).toMatchObject(problem(413, "over 10000 fields"));
  expect(await form("a&".repeat(5 * mebibyte))).toMatchObject(problem(413, "over 10000 fields"));
  expect(await parts(part("o", `{"a":${nested(100)}}`))).toMatchObject(problem(400, "nested over 100 levels"));
  expect(await parts(part("o", `{"a":${deep}}`))).toMatchObject(problem(400, "body.o must be of type object"));
  expect(await form('o={"a":1e999}')).toMatchObject(problem(400, "body.o.a is a number beyond"));
  expect((await parts(part("a", "").repeat(10_000))).status).toBe(204);
  expect((await form(Array(10_000).fill("a=").join("&"))).status).toBe(204);
  expect(api.output.stderr).toBe("");
});
