import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { loadContract } from "../../generator/index.js";
import { dittoAt, startDitto } from "../support/ditto.js";
import { repoRoot } from "../support/project.js";

const documentOf = (name: string) => parse(readFileSync(join(repoRoot, `specs/ditto/${name}.yaml`), "utf8"));

test("the contract loads without a warning, and binds both streams to their GET operations", async () => {
  const { contract, warnings } = await loadContract({ contract: "ditto" });
  expect(warnings).toEqual([]);
  expect(contract.channels.slice(0, 2)).toMatchObject([
    { stream: { operation: "getThings", itemOperation: "getThing" }, messages: [{ event: "message" }] },
    { stream: { operation: "searchThings" }, messages: [{ event: "message" }] },
  ]);
});

test("D1: the schema's pattern takes ids and nothing else", () => {
  const pattern = new RegExp(documentOf("openapi").components.schemas.Thing.properties.thingId.pattern, "u");
  const ids = [":x", "a.b-c_1:x:y", "a:Ω"];
  const others = ["x", "a:", "1:x", "a..b:x", "a:x/y", "a:x\n", "a:é", `${"a".repeat(200)}!`];
  expect([...ids, ...others].filter((id) => pattern.test(id))).toEqual(ids);
});

test("the fixtures load as written, and two of them are hidden from the guest", async () => {
  const { mock } = await startDitto({ auth: true });
  onTestFinished(() => mock.stop());
  const as = (name: string) => dittoAt(mock.url, { authorization: `Basic ${btoa(`${name}:${name}`)}` });
  const things = documentOf("fixtures")["/things"];
  for (const { thingId, attributes, features } of things)
    expect(await as("ditto").read(`/things/${thingId}?fields=attributes,features`)).toEqual({ attributes, features });
  expect(await as("guest").read("/search/things/count")).toBe(things.length - 2);
});
