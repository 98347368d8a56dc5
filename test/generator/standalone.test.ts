import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { json, object, openapi, text } from "../support/contracts.js";
import { ownContract } from "../support/own-contracts.js";
import { createFolder, repoRoot } from "../support/project.js";

async function bundle(file: string, alias = {}) {
  const options = { bundle: true, minify: true, format: "esm", write: false, metafile: true } as const;
  const { outputFiles, metafile } = await build({ ...options, entryPoints: [file], platform: "browser", alias });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  const modules = inputs.flatMap(([name, { bytesInOutput }]) => (bytesInOutput > 0 ? name : [])).join();
  return { code: outputFiles[0].text, size: gzipSync(outputFiles[0].contents).length, modules };
}

function folderWith(schema: object, type = "application/json", config = "standalone: true") {
  const folder = createFolder();
  const post = { requestBody: { content: { [type]: { schema } } }, responses: { 200: json(schema) } };
  folder.write("api.json", JSON.stringify(openapi({ "/notes": { post } })));
  folder.write("livespec.yaml", `openapi: api.json\nout: api\n${config}`);
  return { ...folder, run: (options = {}) => generate({ contract: folder.root, ...options }) };
}

test("SubMan's client needs no package, and is at most 10 KB gzipped in both modes", async () => {
  const { path } = createFolder();
  const { written } = await generate({ contract: "subman", out: path("api"), standalone: true });
  expect(written.filter((file) => /(from |import\()"livespec/.test(readFileSync(file, "utf8")))).toEqual([]);
  expect(existsSync(path("api/mock.ts"))).toBe(false);
  expect((await bundle(path("api/client.ts"))).size).toBeLessThanOrEqual(10_000);

  const usual = await bundle(`${repoRoot}/generated/subman/client.ts`, {
    "livespec/client": `${repoRoot}/runtime/client/index.ts`,
  });
  expect(usual.size).toBeLessThanOrEqual(10_000);
  expect(usual.modules).not.toMatch(/socket|form|paging|digest|follow-changes|validation|subman\/contract/);
});

test("a bundle has the features that its contract uses, and nothing of a schema's rules", async () => {
  const schema = object({ title: { ...text, pattern: "^secret", examples: ["secret"] } });
  const [plain, form] = [folderWith(schema), folderWith(schema, "multipart/form-data")];
  await Promise.all([plain.run(), form.run()]);
  const [without, withForms] = await Promise.all([plain, form].map(({ path }) => bundle(path("api/client.ts"))));
  expect(without.modules).not.toMatch(/encode-form|http-stream/);
  expect(withForms.modules).toMatch(/encode-form/);
  expect(without.code + withForms.code).not.toContain("secret");
});

test("the copies are checked for drift, and go when the mode changes", async () => {
  const { run, path } = folderWith(text);
  const driftOf = async (options = {}) => (await run({ check: true, ...options })).drift;
  await run();
  expect(await driftOf()).toEqual([]);
  // The manifest must not vouch for the other mode.
  expect(await driftOf({ standalone: false })).toContainEqual({ kind: "missing", file: path("api/mock.ts") });

  const [edited, removed] = ["contract/contract.ts", "client/call.ts"].map((name) => path(`api/runtime/${name}`));
  appendFileSync(edited, "// mine\n");
  rmSync(removed);
  expect(new Set(await driftOf())).toEqual(
    new Set([
      { kind: "hand-edited", file: edited },
      { kind: "missing", file: removed },
    ]),
  );
  expect(await run({ standalone: false })).not.toHaveProperty("packages");
  expect(readdirSync(path("api"))).not.toContain("runtime");
});

test("it names the packages that the contract needs, also when the manifest vouches for the code", async () => {
  const names = ({ packages }: any) =>
    packages.flatMap(({ install }: any) => install).map((each: string) => each.replace(/@[~^]?\d.*/, ""));
  const plain = folderWith(text);
  for (let round = 0; round < 2; round++) expect(names(await plain.run())).toEqual(["ajv", "ajv-formats", "fastify"]);
  const demanding = folderWith(object({ path: { ...text, pattern: "^(a*)*$" } }), "application/xml");
  expect(names(await demanding.run())).toEqual(["ajv", "ajv-formats", "@rgrove/parse-xml", "re2js", "fastify"]);
  const asyncapi = ["dome-mqtt.yaml", "live.yaml"].map((name) => ownContract(`observatory/${name}`));
  expect(names(await plain.run({ asyncapi }))).toEqual(["ajv", "ajv-formats", "fastify", "ws", "mqtt"]);
});
