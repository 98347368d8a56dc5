import { expect, test } from "vitest";
import { apiAt, summary } from "../support/api.js";
import { compile } from "../support/compile.js";
import { runCli, startCli } from "../support/processes.js";
import { subscribers } from "../support/subman.js";
import { vendorStyleDocuments } from "../support/vendor-style.js";

test("the vendor's way of describing SubMan works in all three commands, with one warning for each flaw", async () => {
  const { project, flags } = vendorStyleDocuments();
  const generated = await runCli(["generate", ...flags], { cwd: project.root });
  const flaws = [
    "format is on an array",
    "example breaks",
    "syncOp picks",
    "_url is a path",
    "url of a rename",
    "do not declare all",
    "switch is not",
    "encoded twice",
    "schema of its plain records",
    "forbids null",
  ];
  expect(flaws.map((flaw) => generated.stderr.split(flaw).length - 1)).toEqual(flaws.map(() => 1));
  expect(generated.stderr.match(/^(rest|streams)\.yaml:\d+:\d+ {2}warning: /gm)).toHaveLength(flaws.length);
  project.write(
    "use.ts",
    `import type { Client } from "./generated/subman/index.js";
    export async function use(client: Client) {
      await client.patchRealmRealmId({ path: { realmId: "a" }, body: { description: null } });
      for await (const { event, data } of client.receiveRealmStream()) {
        if (event === "entry" && data.syncOp !== "delete") data.body.description?.length;
        // @ts-expect-error a delete has no record fields
        if (event === "entry" && data.syncOp === "delete") data.body.description;
      }
    }`,
  );
  expect(await compile(project)).toBe("");

  const mock = startCli(["mock", ...flags, "-p", "0", "--ldap-port", "0", "--quiet"]);
  const api = apiAt((await mock.waitFor(/listening on (http\S+)/))[1]);
  const stream = await api.live(
    `${subscribers}?filter_subscriberGroup=${encodeURIComponent(encodeURIComponent(`${api.url}/group/residential`))}`,
  );
  await api.patch(`${subscribers}/1002+fixedLine`, { subscriberGroup: null });
  expect(summary([...stream.replay, ...(await stream.take(1))])).toEqual([
    "present 1001+fixedLine",
    "present 1002+fixedLine",
    "ready",
    "delete 1002+fixedLine",
  ]);
  expect((await api.get("/realm/example.org", { "x-permissions": "true" })).body).toEqual({
    [subscribers]: ["read", "write"],
  });
  const verified = await runCli(["verify", ...flags, "--url", api.url]);
  expect(verified.code, verified.stdout.slice(-3000)).toBe(0);
}, 180_000);
