import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { DataFile } from "../../common/input/data-file.js";
import { fixturesLimits } from "../../common/input/input-limits.js";
import { loadContract } from "../../generator/index.js";
import { mebibyte } from "../support/capped.js";
import { contractOf, json, openapi, text } from "../support/contracts.js";
import { createProject } from "../support/project.js";

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const referringTo = (locations: string[]) =>
  openapi({}, Object.fromEntries(locations.map(($ref, n) => [`S${n}`, { $ref }])));

test("a contract has at most 20,000 files", async () => {
  const names = times(20_000, (n) => `${n}.json`);
  await expect(contractOf(referringTo(names), Object.fromEntries(names.map((name) => [name, text])))).rejects.toThrow(
    "19999.json  this file takes the contract past its limit of 20,000 files.",
  );
});

test("a contract's files come to at most 256 MB, with an example counted for each use", async () => {
  const large = { description: "a".repeat(52 * mebibyte) };
  const examples = Object.fromEntries(times(4, (n) => [n, { externalValue: "large.json" }]));
  const paths = { "/a": { get: { responses: { 200: json({ $ref: "large.json" }, { examples }) } } } };
  await expect(contractOf(openapi(paths), { "large.json": large })).rejects.toThrow(
    "large.json  this file takes the contract past its limit of 256 MB.",
  );
});

test("a contract has at most 200 URLs", async () => {
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.end("{}"))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const urls = times(201, (n) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${n}`);
  await expect(contractOf(referringTo(urls), {}, { allowRemoteRefs: true })).rejects.toThrow("limit of 200 URLs");
  expect(requests).toBe(200);
});

test.for<[string, object[]]>([
  ["updates", [{ target: "$['x-many'].*", update: { list: Array(1000).fill(0) } }]],
  ["copies that double", times(20, () => ({ target: "$['x-many']", copy: "$['x-many']" }))],
  ["selections", times(300, () => ({ target: "$['x-many'].*", update: {} }))],
])("an overlay's %s are limited", async ([, actions]) => {
  const { write } = createProject();
  const contract = write("api.json", JSON.stringify(openapi({}, {}, { "x-many": times(1000, () => ({})) })));
  const overlay = [write("overlay.json", JSON.stringify({ overlay: "1.1.0", actions }))];
  await expect(loadContract({ contract, overlay })).rejects.toThrow("limit of 250,000 selected or added values");
});

const tag = "tag: !own a\n";

test.for<[string, () => string, string]>([
  ["a tag past 4 MB", () => `${tag}a: ${"a".repeat(4 * mebibyte)}`, "limit of 4 MB and 300,000 values"],
  ["a tag past 300,000 values", () => `${tag}a: [${"0,".repeat(300_000)}0]`, "limit of 4 MB and 300,000 values"],
  ["version 1.1 past 4 MB", () => `%YAML 1.1\n---\na: ${"a".repeat(4 * mebibyte)}`, "must be YAML 1.2"],
  ["a tag and 10,001 aliases", () => `${tag}a: &a 1\nb: [${Array(10_001).fill("*a")}]`, "more than 10,000 aliases"],
  ["over 10,000,000 values", () => "- 0\n".repeat(5_000_001), "10,000,000 values, the limit for YAML"],
])("YAML with %s is refused", ([, content, message]) => {
  expect(() => new DataFile("a.yaml", content(), fixturesLimits)).toThrow(message);
});
