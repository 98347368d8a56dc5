import fc from "fast-check";
import { expect, test } from "vitest";
import { mockOf } from "../support/contracts.js";
import { repoRoot } from "../support/project.js";

const parcels = `${repoRoot}/bench/plain/openapi.yaml`;
const statuses = ["packed", "sent", "delivered"];
const parcel = (index: number) => ({
  id: index + 1,
  recipient: "Ann",
  grams: 1 + ((index * 7919) % 503),
  status: statuses[index % 3],
});
const fixturesOf = (count: number) => ({ "/parcels": Array.from({ length: count }, (_, index) => parcel(index)) });

test("a filtered and sorted page stays right through any writes", async () => {
  const api = await mockOf(parcels, { fixtures: fixturesOf(2500) });
  const records = api.mock.control.records("/parcels");
  const fields = fc.record({ grams: fc.constantFrom(1, 2, 502, 503), status: fc.constantFrom(...statuses) });
  const write = fc.tuple(fc.constantFrom("create", "update", "delete", "move"), fc.nat(30), fields);
  const property = fc.asyncProperty(fc.array(write, { maxLength: 5 }), fc.nat(900), async (writes, offset) => {
    for (const [kind, index, changes] of writes) {
      const { id } = records.list()[index] as { id: number };
      if (kind === "create") await records.create({ recipient: "New", ...changes });
      else if (kind === "move") await api.mock.control.move(`/parcels/${id}`, { id: id + 10_000 });
      else await (kind === "update" ? records.update(id, changes) : records.delete(id));
    }
    const wanted = records
      .list()
      .filter(({ status }) => status === "sent")
      .sort((a: any, b: any) => a.grams - b.grams);
    for (const start of [0, offset]) {
      const { body } = await api.get(`/parcels?status=sent&sort=grams&limit=20&offset=${start}`);
      expect(body).toEqual({ items: wanted.slice(start, start + 20), total: wanted.length });
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("a long listing is sent in batches, inside its envelope", async () => {
  const fixtures = fixturesOf(3500);
  const api = await mockOf(parcels, { fixtures });
  const { body, headers } = await api.get("/parcels?sort=-grams");
  expect(headers["transfer-encoding"]).toBe("chunked");
  expect(body).toEqual({
    items: fixtures["/parcels"].toSorted((a, b) => b.grams - a.grams || b.id - a.id),
    total: 3500,
  });
  api.mock.control.use({ listParcels: (_, { next }) => next() });
  expect((await api.get("/parcels?sort=-grams")).body).toEqual(body);
});
