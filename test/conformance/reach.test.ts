import { describe, expect, test } from "vitest";
import { formatReport, type Report, verify } from "../../conformance/index.js";
import { object, ref, text } from "../support/contracts.js";
import { collectionAt, type Fields, found, listOf, type Route, startRoutes } from "./reach-server.js";

const resultOf = ({ results }: Report, target: string) => results.find((each) => each.target === target);
const unreached = ({ coverage }: Report) => coverage?.notReached.map(({ operation }) => operation);
const writesIn = (heard: { line: string }[]) => heard.map(({ line }) => line).filter((line) => !line.startsWith("GET"));

/** Projects are created under one path and live under another. Their notes have no DELETE, and go with them. */
async function startForge() {
  const project = (login: string, name: unknown) => ({
    id: ++count,
    name,
    owner: { id: 1, login },
    notes: [] as Fields[],
  });
  let count = 0;
  const projects = new Map([["ann/old", project("ann", "old")]]);
  const at = ([owner, name]: string[]) => projects.get(`${owner}/${name}`);
  const add = (login: string, name: unknown) => projects.set(`${login}/${String(name)}`, project(login, name));
  const named = object({ name: text }, ["name"]);
  const home = "/projects/{owner}/{project}";
  const server = await startRoutes(
    {
      "GET /user/projects": { gives: listOf("Project"), does: () => [200, [...projects.values()]] },
      "POST /user/projects": {
        takes: named,
        gives: ref("Project"),
        does: ({ body }) => [201, add("ann", body.name).get(`ann/${String(body.name)}`)],
      },
      [`GET ${home}`]: { gives: ref("Project"), does: ({ values }) => found(at(values)) },
      [`DELETE ${home}`]: { does: ({ values }) => [projects.delete(values.join("/")) ? 204 : 404] },
      [`POST ${home}/copies`]: {
        takes: named,
        gives: ref("Project"),
        does: ({ body }) => [201, add("copies", body.name).get(`copies/${String(body.name)}`)],
      },
      [`GET ${home}/notes`]: { gives: listOf("Note"), does: ({ values }) => found(at(values)?.notes) },
      [`POST ${home}/notes`]: {
        takes: object({ title: text }, ["title"]),
        gives: ref("Note"),
        does({ values, body }) {
          const note = { id: 500 + ++count, number: (at(values)?.notes.length ?? 0) + 1, title: body.title };
          return at(values)?.notes.push(note) ? [201, note] : [404];
        },
      },
      [`GET ${home}/notes/{index}`]: {
        gives: ref("Note"),
        does: ({ values }) => found(at(values)?.notes[Number(values[2]) - 1]),
      },
      [`GET ${home}/commits`]: {
        gives: listOf("Commit"),
        does: ({ values }) => found(at(values) && [{ sha: "c0ffee" }]),
      },
      [`GET ${home}/trees/{sha}`]: {
        gives: object({}),
        does: ({ values }) => found(values[2] === "c0ffee" ? {} : undefined),
      },
    },
    {
      Project: object({ id: { type: "integer" }, name: text, owner: object({ id: { type: "integer" }, login: text }) }),
      Note: object({ id: { type: "integer" }, number: { type: "integer" }, title: text }),
      Commit: object({ sha: text }),
    },
  );
  return { server, projects };
}

describe("verify reaches", () => {
  test("what lies below a record that is created under another path, and removes it and its copies", async () => {
    const { server, projects } = await startForge();
    const report = await verify(server);
    expect([report.ok, unreached(report), report.leftovers], formatReport(report)).toEqual([true, [], []]);
    expect([...projects].map(([path, { notes }]) => [path, notes])).toEqual([["ann/old", []]]);
    // One for its own life, one to copy, one for a new note, and one for all five reads.
    expect(writesIn(server.heard).filter((line) => line === "POST /user/projects")).toHaveLength(4);
  });

  test("the records that exist, when it may only read", async () => {
    const { server } = await startForge();
    await verify({ ...server, readOnly: true });
    expect(writesIn(server.heard)).toEqual([]);
    expect(server.heard.map(({ line }) => line)).toContain("GET /projects/ann/old/trees/c0ffee");
  });

  test("an operation that only a link leads to", async () => {
    const links = { a: { operationId: "open", parameters: { door: "$response.body#/way/in" } } };
    const report = await verify(
      await startRoutes({
        "GET /map": { gives: object({}), links, does: () => [200, { way: { in: "sesame" } }] },
        "GET /caves/{door}": {
          gives: object({}),
          more: { operationId: "open" },
          does: ({ values }) => found(values[0] === "sesame" ? {} : undefined),
        },
      }),
    );
    expect(unreached(report)).toEqual([]);
  });

  test("a create that needs another record's id, and that refuses the optional fields", async () => {
    const customers = collectionAt("/customers", { name: text }, ["name"]);
    customers.rows.set("theirs", { id: "theirs", name: "Ann" });
    const orders = collectionAt(
      "/orders",
      { customerId: text, coupon: text, note: text },
      ["customerId"],
      (body) => "coupon" in body || !customers.rows.has(String(body.customerId)),
    );
    const server = await startRoutes({ ...customers.routes, ...orders.routes });
    const report = await verify(server);
    expect([report.ok, unreached(report)], formatReport(report)).toEqual([true, []]);
    expect(server.heard.map(({ body }) => body.customerId)).not.toContain("theirs");
    expect([orders.rows.size, [...customers.rows.keys()]]).toEqual([0, ["theirs"]]);
  });
});

test("an operation that only gives 404, 422 or 403 is skipped with the reason, and the run still passes", async () => {
  const report = await verify(
    await startRoutes({
      "GET /health": { does: () => [204] },
      "GET /things/{id}": { does: () => [404] },
      "GET /picky": { does: () => [422] },
      "GET /closed": { does: () => [403] },
    }),
  );
  expect(report.ok).toBe(true);
  expect(["/things/{id}", "/picky", "/closed"].map((path) => resultOf(report, `GET ${path}`))).toMatchObject([
    { outcome: "skipped", reason: expect.stringContaining("404, since no record was found") },
    { outcome: "skipped", reason: expect.stringContaining("answered 422") },
    { outcome: "skipped", reason: expect.stringContaining("answered 403") },
  ]);
});

describe("on a disposable server", () => {
  const accepts: Route = { does: () => [204] };
  const lists = (record: Fields): Route => ({
    gives: { type: "array", items: object(Object.fromEntries(Object.keys(record).map((name) => [name, text]))) },
    does: () => [200, [record]],
  });

  test("it writes to other people's records, deletes last, and without the option does neither", async () => {
    const server = await startRoutes({
      "GET /jobs": lists({ id: "j1" }),
      "DELETE /jobs/{id}": accepts,
      "POST /jobs/{id}/retry": accepts,
      "PUT /banner": { ...accepts, takes: object({ text }) },
    });
    await verify(server);
    expect(writesIn(server.heard)).toEqual([]);
    await verify({ ...server, disposable: true });
    const writes = writesIn(server.heard);
    expect([writes.pop(), writes.sort()]).toEqual(["DELETE /jobs/j1", ["POST /jobs/j1/retry", "PUT /banner"]]);
  });

  test("no check touches its own user or credential", async () => {
    const server = await startRoutes({
      "GET /users": lists({ id: "u1" }),
      "DELETE /users/{id}": accepts,
      "PATCH /users/{id}": { ...accepts, takes: object({ active: { type: "boolean" } }) },
      "POST /users/{id}/rename": { ...accepts, takes: object({ to: text }) },
      "GET /operators": lists({ id: "root" }),
      "DELETE /operators/{id}": accepts,
      "GET /api-keys": lists({ id: "k1" }),
      "DELETE /api-keys/{id}": accepts,
      "DELETE /me": accepts,
      "PUT /settings": { ...accepts, takes: object({ newPassword: text }) },
      "POST /logout": accepts,
      "POST /me/greetings": accepts,
    });
    await verify({
      ...server,
      only: undefined,
      disposable: true,
      headers: { authorization: `Basic ${btoa("root:secret")}` },
    });
    expect(new Set(writesIn(server.heard))).toEqual(new Set(["POST /me/greetings"]));
  });

  test("every URL that it sends leads to loopback", async () => {
    const fields = {
      source: { ...text, format: "uri" },
      clone_addr: text,
      hooks: { type: "array", items: { ...text, example: "https://hooks.example.org/in" } },
    };
    const server = await startRoutes({ "POST /imports": { ...accepts, takes: object(fields) } });
    await verify({ ...server, disposable: true });
    const { source, clone_addr, hooks } = server.heard.find(({ line }) => line === "POST /imports")?.body ?? {};
    const hosts = [source, clone_addr, hooks].flat().map((url) => new URL(String(url)).host);
    expect(hosts).toEqual(["127.0.0.1:0", "127.0.0.1:0", "127.0.0.1:0"]);
  });
});
