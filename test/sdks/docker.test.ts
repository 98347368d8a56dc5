import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { expect } from "vitest";
import { corpusFile } from "../support/outside.js";
import { collect, fiveNames, sdkTest, sorted } from "./sdk-test.js";

const step = sdkTest({
  package: "dockerode",
  contract: (context) => corpusFile(context, "sdks/docker/v1.51.yaml"),
  // With a host, the client uses no socket file.
  connect: ({ default: Docker }, { hostname, port }) =>
    new Docker({ protocol: "http", host: hostname, port, version: "v1.51" }),
});

const create = (docker: any, name: string, Labels = {}) =>
  docker.createContainer({ name, Image: "web:1", Cmd: ["serve"], Labels });
const ids = async (docker: any, query = {}) =>
  sorted(await docker.listContainers({ all: true, ...query }), ({ Id }) => Id);

step("create", async (docker) => {
  const [web, db] = [await create(docker, "web"), await create(docker, "db")];
  expect(web.id).toMatch(/./);
  expect(db.id).not.toBe(web.id);
});

step("read", async (docker) => {
  const web = await create(docker, "web", { tier: "front" });
  await create(docker, "db");
  expect(await web.inspect()).toMatchObject({
    Id: web.id,
    // The real daemon puts a slash first, which its contract tells only in prose.
    Name: expect.stringMatching(/^\/?web$/),
    Config: { Image: "web:1", Cmd: ["serve"], Labels: { tier: "front" } },
  });
});

step("update", async (docker) => {
  const web = await create(docker, "web");
  await web.update({ CpuShares: 256 });
  expect(await web.inspect()).toMatchObject({ HostConfig: { CpuShares: 256 }, Config: { Image: "web:1" } });
});

step("list", async (docker) => {
  const created = [await create(docker, "web"), await create(docker, "db")];
  const listed = await docker.listContainers({ all: true });
  expect(sorted(listed, ({ Id, Image }) => [Id, Image])).toEqual(sorted(created, ({ id }) => [id, "web:1"]));
});

step("a child", async (docker) => {
  const web = await create(docker, "web");
  await web.start();
  const exec = await web.exec({ Cmd: ["date"] });
  expect(await exec.inspect()).toMatchObject({ ID: exec.id, ContainerID: web.id });
});

// The API has no pages, only a limit.
step("a limit", async (docker) => {
  for (const name of fiveNames) await create(docker, name);
  const [all, some] = [await ids(docker), await ids(docker, { limit: 2 })];
  expect([all.length, some.length]).toEqual([5, 2]);
  expect(all).toEqual(expect.arrayContaining(some));
});

step("a filter", async (docker) => {
  const web = await create(docker, "web", { tier: "front" });
  await create(docker, "db", { tier: "back" });
  expect(await ids(docker, { filters: { label: ["tier=front"] } })).toEqual([web.id]);
});

step("delete, and gone afterwards", async (docker) => {
  const [web, db] = [await create(docker, "web"), await create(docker, "db")];
  await web.remove();
  await expect(web.inspect()).rejects.toMatchObject({ statusCode: 404 });
  expect(await ids(docker)).toEqual([db.id]);
});

step("an action", async (docker) => {
  const web = await create(docker, "web");
  await web.start();
  expect((await web.inspect()).State.Status).toBe("running");
  await web.pause();
  expect((await web.inspect()).State.Status).toBe("paused");
  await expect(docker.getContainer("unknown").start()).rejects.toMatchObject({ statusCode: 404 });
});

step("a stream", async (docker) => {
  const followProgress = promisify(docker.modem.followProgress.bind(docker.modem));
  await followProgress(await docker.pull("web:1"));
  const web = await create(docker, "web");
  await web.start();
  const lines = await collect(createInterface(await web.stats({ stream: true })));
  expect(lines.length).toBeGreaterThan(1);
  for (const line of lines) expect(JSON.parse(line)).toHaveProperty("cpu_stats");
  expect(await web.stats({ stream: false })).toHaveProperty("cpu_stats");
});
