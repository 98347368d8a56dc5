import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadWithPlaces } from "../../generator/load/load-with-places.js";
import { finding } from "../../proxy/checks/finding.js";
import { formatViolations } from "../../proxy/checks/violations-header.js";
import { object, openapi } from "../support/contracts.js";
import { createProject } from "../support/project.js";
import { librarian, libraryFiles, proxyTo, startUpstream, violationsIn } from "../support/proxy.js";

const time = "2026-01-01T00:00:00Z";
const branch = { id: 1, name: "Central", createdAt: time, updatedAt: time };
const lines = readFileSync(libraryFiles.openapi[0], "utf8").split("\n");
/** The document's text from the place that a line of the log starts with. */
const textAt = (logged: string) => {
  const [, line, column] = /^openapi\.yaml:(\d+):(\d+) /.exec(logged)!;
  return lines[Number(line) - 1].slice(Number(column) - 1);
};

async function answering(status: number, body: unknown, errors = false, type = "application/json") {
  const calls: unknown[] = [];
  const upstream = await startUpstream(({ url }, response) => {
    calls.push(url);
    response.writeHead(status, { "content-type": type }).end(typeof body === "string" ? body : JSON.stringify(body));
  });
  return { ...(await proxyTo(upstream.url, { errors })), calls };
}

test.for([
  ["GET /branches/x", undefined, {}, "request,path,branchId", "type", 422, "schema: { type: integer }"],
  ["GET /members?limit=99", undefined, {}, "request,query,limit", "maximum", 422, "schema: { type: integer, min"],
  ["POST /branches", { name: "x" }, {}, "request,body,name", "minLength", 422, "name: { type: string, minLength: 2"],
  ["POST /branches", undefined, {}, "request,body", "required", 422, "Branch:"],
  ["POST /branches", "{", {}, "request,body", 400, 400, 'schema: { $ref: "#/components/schemas/Branch" }'],
  ["POST /branches", "x", { "content-type": "text/plain" }, "request", 415, 422, "post:"],
  ["GET /branches", undefined, { authorization: "Basic eDp5" }, "request", 401, 401, "get:"],
] as const)(
  "%s with %j is reported at its place, or refused",
  async ([line, body, headers, at, code, status, text]) => {
    const [method, path] = line.split(" ");
    const [lenient, strict] = [await answering(418, {}), await answering(418, {}, true)];
    const passed = await lenient.send(method, path, body, { ...librarian, ...headers });
    const expected = { location: at.split(","), severity: "Error", code, message: expect.any(String) };
    expect([passed.status, violationsIn(passed).slice(0, -1)]).toEqual([418, [expected]]);
    expect(textAt(lenient.violations[0]).slice(0, text.length)).toBe(text);
    const refused = await strict.send(method, path, body, { ...librarian, ...headers });
    expect([refused.status, refused.body.validation, strict.calls]).toEqual([status, [expected], []]);
  },
);

test.for([
  [200, { ...branch, address: { city: 7 } }, "application/json", "response body.address.city must be of type string"],
  [200, "{", "application/json", "response body is not valid JSON"],
  [200, "hi", "text/html", 'response header.Content-Type must be application/json, but is "text/html"'],
  [201, branch, "application/json", "response status 201 is not one of 200, 401, 404"],
] as const)("the answer %i %j passes with a violation, or becomes a 500", async ([status, body, type, message]) => {
  const passed = await (await answering(status, body, false, type)).open("GET", "/branches/1", undefined, librarian);
  const expected = [{ severity: "Error", message: expect.stringContaining(message) }];
  expect([passed.statusCode, violationsIn(passed)]).toMatchObject([status, expected]);
  const refused = await (await answering(status, body, true, type)).get("/branches/1", librarian);
  expect([refused.status, refused.body.validation, violationsIn(refused)]).toMatchObject([500, expected, expected]);
});

test("an XML answer is checked where JSON is declared beside it", async () => {
  const schema = object({ age: { type: "integer" } });
  const content = { "application/json": { schema }, "application/xml": { schema } };
  const api = openapi({ "/cat": { get: { responses: { 200: { description: "", content } } } } });
  const file = createProject({ "api.json": JSON.stringify(api) }).path("api.json");
  const upstream = await startUpstream(({ url = "" }, response) =>
    response.writeHead(200, { "content-type": "application/xml" }).end(`<cat><age>${url.at(-1)}</age></cat>`),
  );
  const proxy = await proxyTo(upstream.url, await loadWithPlaces({ openapi: [file] }));
  expect(violationsIn(await proxy.open("GET", "/cat?7"))).toEqual([]);
  expect(violationsIn(await proxy.open("GET", "/cat?x"))).toMatchObject([{ location: ["response", "body", "age"] }]);
});

test("--errors passes an undeclared error with a warning, and refuses an unknown path or method", async () => {
  const proxy = await answering(503, {}, true);
  const answer = await proxy.get("/health");
  expect([answer.status, violationsIn(answer)]).toMatchObject([503, [{ severity: "Warning" }]]);
  expect((await proxy.get("/nothing")).status).toBe(404);
  expect(await proxy.delete("/health")).toMatchObject({ status: 405, headers: { allow: "GET, HEAD" } });
  expect(proxy.calls).toEqual(["/health"]);
});

test("a missing header of the answer is a violation, and a merge patch may hold null", async () => {
  const proxy = await answering(201, { ...branch, id: crypto.randomUUID(), username: "abc", fullName: "A" });
  const created = await proxy.send("POST", "/members", { username: "abc", fullName: "A" }, librarian);
  expect(violationsIn(created)).toMatchObject([{ location: ["response", "header", "Location"], code: "required" }]);
  const headers = { ...librarian, "content-type": "application/merge-patch+json" };
  const patched = await proxy.send("PATCH", "/members/1", { tier: null }, headers);
  expect(violationsIn(patched)).toMatchObject([{ location: ["response"] }]);
});

test("the log and the header show no password or token", async () => {
  const proxy = await answering(418, {});
  const member = { username: "abc", fullName: "A", password: "hunter2" };
  const answers = [];
  for (const body of [member, [member], '{"password": hunter2}'])
    answers.push(violationsIn(await proxy.send("POST", "/members?access_token=hunter2&a=1", body)));
  expect(answers.map(([{ code }]) => code)).toEqual(["minLength", "type", 400]);
  expect(proxy.log[0]).toBe("418 POST /members?access_token=...&a=1");
  expect(JSON.stringify([answers, proxy.violations])).not.toContain("hunter2");
});

test("the header is short plain ASCII, whatever the text and however many the violations", () => {
  const text = formatViolations(Array(40).fill(finding(["response", "é\r\n"], `😀\x7f\r\n${"x".repeat(5000)}`)));
  expect(text).toMatch(/^[ -~]{1000,4000}$/);
  const entries = JSON.parse(text);
  expect(entries[0].location).toEqual(["response", "é\r\n"]);
  expect(entries.at(-1).message).toBe(`${41 - entries.length} more violations are in the proxy's log`);
});

test("the summary counts operations, and one fault in many answers as one kind", async () => {
  const proxy = await answering(200, [branch, { ...branch, seats: 7 }]);
  for (const path of ["/branches", "/branches"]) await proxy.get(path, librarian);
  expect(await proxy.stop()).toEqual([
    expect.stringMatching(/^Operations seen: 1 of \d+$/),
    "  GET /branches  2 x 200",
    expect.stringMatching(/^Not seen: getHealth, listMembers, .* more$/),
    "Violations: 2",
    expect.stringMatching(/^ {2}2 x \S+:\d+:9 {2}error: listBranches: response body\[1\]\.seats must be multiple of 5/),
  ]);
});
