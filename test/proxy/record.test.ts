import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { startLibrary } from "../../examples/library-server/server.js";
import { loadWithPlaces, type PlacedContract } from "../../generator/load/load-with-places.js";
import { startMock } from "../../mock/index.js";
import { RecordFile } from "../../proxy/record/record-file.js";
import { Recorder } from "../../proxy/record/recorder.js";
import { type Api, apiAt } from "../support/api.js";
import { createFolder } from "../support/project.js";
import { librarian, libraryFiles, loadLibrary, proxyTo, startUpstream } from "../support/proxy.js";

async function recording(url: string, loaded: PlacedContract, name = "seen.yaml") {
  const { contract, placeOf } = loaded;
  const recorder = new Recorder(contract);
  const folder = createFolder();
  const file = folder.path(name);
  const write = async () => (await new RecordFile(file, loaded.files).write(recorder)).join("\n");
  async function replay() {
    const told = await write();
    const mock = await startMock({ contract, fixtures: file });
    onTestFinished(mock.stop);
    return { mock: apiAt(mock.url), told, text: readFileSync(file, "utf8") };
  }
  return { ...(await proxyTo(url, { contract, placeOf, recorder })), folder, write, replay };
}

async function recordingLibrary(name?: string) {
  const server = await startLibrary();
  onTestFinished(server.stop);
  return { server: apiAt(server.url), proxy: await recording(server.url, await loadLibrary(), name) };
}

async function answersOf(api: Api, paths: string[]) {
  const answers: Record<string, unknown> = {};
  for (const path of paths) {
    const { status, body } = await api.get(path, librarian);
    answers[path] = status === 200 ? body : status;
  }
  return answers;
}

test.for(["seen.yaml", "seen.json"])(
  "traffic to the example server replays from %s with the same answers",
  async (name) => {
    const { server, proxy } = await recordingLibrary(name);
    const send = async (method: string, path: string, body?: unknown) => {
      const type = method === "PATCH" ? "application/merge-patch+json" : "application/json";
      const answer = await proxy.send(method, path, body, { ...librarian, "content-type": type });
      expect(answer.status).toBeLessThan(300);
      return answer.body;
    };
    // Out of order: a child before its parent, and a filtered listing before the plain one.
    await send("GET", "/branches/5/books/7");
    const listings = ["/members?tier=senior", "/members", "/members?offset=10", "/branches", "/loans"];
    const reads = [...listings, "/branches/1/books", "/branches/5/books", "/branches/1/books?genre=poetry"];
    await answersOf(proxy, reads);
    const member = await send("POST", "/members", { username: "ada", fullName: "Ada", password: "difference-engine" });
    await send("PATCH", `/members/${member.id}`, { email: "ada@example.org" });
    await send("PATCH", `/members/${member.id}`, { email: null, tier: "staff" });
    const book = await send("POST", "/branches/1/books", { title: "0123", genre: "travel", tags: ["no", "~"] });
    await send("PUT", "/branches/1/books/2", { title: "Persuasion", genre: "fiction" });
    await send("POST", "/branches/1/books/3/archive");
    await send("DELETE", "/branches/1/books/4");
    const paths = [...reads, `/members/${member.id}`, ...[2, 3, 4, book.id].map((id) => `/branches/1/books/${id}`)];

    const { mock, told, text } = await proxy.replay();
    expect(await answersOf(mock, paths)).toEqual(await answersOf(server, paths));
    expect(told).toMatch(/^Records written to \S+: 23$/);
    expect(text).not.toMatch(/password|difference-engine|example-librarian-token|example-desk-key/);
    expect(proxy.violations).toEqual([]);
  },
);

test("a parent that was not seen is made up, and a deleted one takes its children along", async () => {
  const { server, proxy } = await recordingLibrary();
  await answersOf(proxy, ["/branches/1/books", "/branches/5/books"]);
  await proxy.send("DELETE", "/branches/5", undefined, librarian);
  const { mock, told, text } = await proxy.replay();
  expect(await answersOf(mock, ["/branches/1/books"])).toEqual(await answersOf(server, ["/branches/1/books"]));
  expect(Object.keys(parse(text))).toEqual(["/branches", "/branches/1/books"]);
  expect(told).toContain("/branches/1 was not seen, and is made up because /branches/1/books/2 lies below it.");
});

test("secrets that a server leaks stay out, long integers stay exact, and an invalid record is made to load", async () => {
  const stamps = '"createdAt":"2026-01-01T00:00:00Z","updatedAt":"2026-01-01T00:00:00Z"';
  const id = crypto.randomUUID();
  const leaks = `"password":"hunter2hunter2","extra":[{"apiKey":"k","link":"/x?t=example-desk-key","plain":1}]`;
  const bodies: Record<string, string> = {
    [`/members/${id}`]: `{"id":"${id}","username":"ada","fullName":"Ada",${leaks},${stamps}}`,
    "/branches/1": `{"id":1,"name":"Central","seats":7,${stamps}}`,
    "/branches/1/books/2": `{"id":2,"branchId":1,"title":"T","genre":"poetry","status":"available","barcode":9007199254740993,${stamps}}`,
  };
  const upstream = await startUpstream(({ url }, response) =>
    response.writeHead(200, { "content-type": "application/json" }).end(bodies[url!]),
  );
  const proxy = await recording(upstream.url, await loadLibrary());
  await answersOf(proxy, Object.keys(bodies));
  const { told, text } = await proxy.replay();
  expect(text).not.toContain("hunter2");
  expect(parse(text)["/members"][0].extra).toEqual([{ plain: 1 }]);
  expect(text).toContain("barcode: 9007199254740993");
  expect(told).toContain("/branches/1 was changed to fit its schema: seats is invalid.");
});

test("a reference to a record that was not seen loads, in the SubMan dialect", async () => {
  const loaded = await loadWithPlaces({ contract: "subman" });
  const subscriber = { id: "1001+fixedLine", serviceStatus: "enabled", subscriberGroup: ["/group/home"] };
  const fixtures = {
    "/service": [{ id: "fixedLine" }],
    "/group": [{ id: "home" }],
    "/realm": [{ id: "example.org" }],
    "/realm/example.org/subscriber": [subscriber],
  };
  const upstream = await startMock({ contract: loaded.contract, fixtures });
  onTestFinished(upstream.stop);
  const proxy = await recording(upstream.url, loaded);
  const path = "/realm/example.org/subscriber";
  const { body } = await proxy.get(path, librarian);
  const stream = await proxy.subscribe(path, undefined, librarian);
  expect(await stream.untilReady()).toHaveLength(2);
  const { mock, told } = await proxy.replay();
  const local = (value: unknown) => JSON.stringify(value).replace(/127\.0\.0\.1:\d+/g, "");
  expect(local((await mock.get(path)).body)).toBe(local(body));
  expect(told).toContain("/group/home was not seen");
  expect(proxy.violations).toEqual([]);
});

test("an earlier file is kept: as it is with no records, and else beside the new one", async () => {
  const { proxy } = await recordingLibrary();
  const { root, path, write } = proxy.folder;
  write("seen.yaml", "# mine");
  expect(await proxy.write()).toMatch(/^No records were seen/);
  await proxy.get("/branches", librarian);
  expect(await proxy.write()).toContain("seen.yaml.bak");
  await proxy.write();
  expect(readdirSync(root).sort()).toEqual(["seen.yaml", "seen.yaml.2.bak", "seen.yaml.bak"]);
  expect(readFileSync(path("seen.yaml.bak"), "utf8")).toBe("# mine");
});

test("a contract with no collections is refused", async () => {
  const { contract } = await loadLibrary();
  expect(() => new Recorder({ ...contract, collections: [] })).toThrow("--record would find nothing");
});

test("a path that will not do is refused", () => {
  const { root, path, write } = createFolder();
  write("plain", "");
  const open = (file: string) => () => new RecordFile(file, libraryFiles.openapi);
  expect(open(path("missing/seen.yaml"))).toThrow("its folder does not exist");
  expect(open(path("plain/seen.yaml"))).toThrow("is a file, not a folder");
  expect(open(root)).toThrow("not a plain file");
  expect(open(path("seen.ldif"))).toThrow("must end in .yaml or .json");
  expect(open(libraryFiles.openapi[0])).toThrow("part of the contract");
});
