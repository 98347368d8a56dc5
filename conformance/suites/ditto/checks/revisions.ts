import type { Api } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectThat } from "../expect.js";
import { rules } from "../rules.js";

const check = checksOn(targets.things);
const body = { attributes: { n: 1, kept: 1 } };
const staleTag = '"rev:99"';

async function etagOf(api: Api, path: string): Promise<string> {
  const { etag } = (await api.expect(200, "GET", path)).headers;
  expectThat(etag !== undefined, `an ETag for GET ${path}`, etag, rules.etag);
  return etag;
}

/** The Thing and a part of it, each with a value that changes it. */
const placesIn = (path: string): [string, unknown][] => [
  [`${path}/attributes/n`, 2],
  [path, { attributes: { n: 3 } }],
];

async function expectWritesRefused(
  api: Api,
  path: string,
  value: unknown,
  headers: Record<string, string>,
): Promise<void> {
  const before = await api.read(path);
  for (const method of ["PUT", "PATCH"]) await api.expect(412, method, path, value, { headers });
  await api.expect(412, "DELETE", path, undefined, { headers });
  await api.expectValue(path, before);
}

export const revisionChecks = [
  check("revisions/count", rules.revision, async (space) => {
    const { path } = await space.create(body);
    const writes: [string, string, unknown?][] = [
      ["PUT", "/attributes/n", 2],
      ["PUT", "/attributes/n", 2],
      ["PATCH", "", { attributes: { n: 3, more: 1 }, features: { fan: {} } }],
      ["PATCH", "/attributes/n", 3],
      ["DELETE", "/attributes/n"],
      ["PUT", "", body],
      ["PUT", "", body],
    ];
    await space.expectValue(path, { _revision: 1 }, { fields: "_revision" });
    for (const [index, [method, pointer, value]] of writes.entries()) {
      await space.write(method, path + pointer, value);
      await space.expectValue(path, { _revision: index + 2 }, { fields: "_revision" });
    }
    await space.send("DELETE", `${path}/attributes/none`);
    await space.expectValue(path, { _revision: writes.length + 1 }, { fields: "_revision" });
  }),

  check("revisions/etag", rules.etag, async (space) => {
    const { path } = await space.create({ ...body, features: { fan: { properties: { rpm: 1 } } } });
    expectEqual(await etagOf(space, path), '"rev:1"', "the ETag of a new Thing");
    for (const pointer of ["/attributes", "/attributes/n", "/features/fan", "/features/fan/properties/rpm"]) {
      const etag = await etagOf(space, path + pointer);
      expectThat(/^"hash:.+"$/.test(etag), `an ETag of the form "hash:..." for ${pointer}`, etag);
    }
    const before = await etagOf(space, `${path}/attributes/n`);
    await space.write("PUT", `${path}/attributes/n`, 2);
    expectEqual(await etagOf(space, path), '"rev:2"', "the ETag after one write");
    const after = await etagOf(space, `${path}/attributes/n`);
    expectThat(after !== before, "another ETag for a part that has changed", after);
  }),

  check("revisions/if-match", rules.ifMatch, async (space) => {
    const thing = await space.create(body);
    for (const [path, value] of placesIn(thing.path)) {
      const headers = { "if-match": await etagOf(space, path) };
      await space.expect(200, "GET", path, undefined, { headers });
      await space.expect(204, "PUT", path, value, { headers });
      await expectWritesRefused(space, path, value, headers);
      await space.expect(412, "GET", path, undefined, { headers });
      await space.expect(204, "PUT", path, value, { headers: { "if-match": "*" } });
    }
    for (const path of [space.claim(space.newId()), `${thing.path}/attributes/none`]) {
      await space.expect(412, "PUT", path, {}, { headers: { "if-match": "*" } });
      await space.expect(404, "GET", path);
    }
  }),

  check("revisions/if-none-match", rules.ifNoneMatch, async (space) => {
    const thing = await space.create(body);
    for (const [path, value] of placesIn(thing.path)) {
      for (const tag of [await etagOf(space, path), "*"]) {
        await space.expect(304, "GET", path, undefined, { headers: { "if-none-match": tag } });
        await expectWritesRefused(space, path, value, { "if-none-match": tag });
      }
      await space.expect(200, "GET", path, undefined, { headers: { "if-none-match": staleTag } });
      await space.expect(204, "PUT", path, value, { headers: { "if-none-match": staleTag } });
    }
    for (const path of [space.claim(space.newId()), `${thing.path}/attributes/new`])
      await space.expect(201, "PUT", path, {}, { headers: { "if-none-match": "*" } });
  }),
];
