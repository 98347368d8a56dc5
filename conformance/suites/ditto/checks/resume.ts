import { namesIn, rows, rowsBy } from "../corpus.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, valueAt } from "../expect.js";
import { rules } from "../rules.js";
import { awaitIndex, dataOf, expectStreamed, streamSearch } from "../search.js";
import type { OwnThing, Workspace } from "../workspace.js";
import { firstGroup } from "./search.js";
import { streamedSorts } from "./streamed.js";

const check = checksOn(targets.streamed);
const byRank = "sort(+attributes/rank)";
/** The first, one inside a tie, both sides of a tie's end, and the last two. */
const cuts = [0, 4, 9, 10, rows.length - 2, rows.length - 1];

/** Creates x, y and z with rising ranks, and gives x. */
async function createRanked(space: Workspace): Promise<OwnThing> {
  const { namespace } = space;
  const create = (name: string, rank: number): Promise<OwnThing> =>
    space.create({ attributes: { rank } }, `${namespace}:${name}`);
  const [x, y, z] = [await create("x", 10), await create("y", 20), await create("z", 30)];
  await awaitIndex(space, { namespaces: namespace }, [x.id, y.id, z.id]);
  return x;
}

async function expectGone(space: Workspace, namespaces: string, id: string): Promise<void> {
  for (const option of [undefined, byRank]) {
    const events = await streamSearch(space, { namespaces, option }, id);
    const actual = events.map((event) => ({ id: event.id ?? null, status: valueAt(dataOf(event), "status") }));
    expectEqual(actual, [{ id: null, status: 404 }], `the events after ${id}, with ${option ?? "no sort"},`);
  }
}

export const resumeChecks = [
  check("resume/after", rules.resume, async (space, corpus) => {
    const { table } = await corpus.seeded(space);
    for (const [option, sorted] of [[undefined, rows] as const, ...streamedSorts]) {
      const names = namesIn(sorted);
      for (const cut of cuts)
        await expectStreamed(
          space,
          { namespaces: table, option },
          names.slice(cut + 1),
          `${table}:${names[cut] ?? ""}`,
        );
    }
  }),

  check("resume/query", rules.resume, async (space, corpus) => {
    const { table } = await corpus.seeded(space);
    const query = { namespaces: table, filter: firstGroup.filter, fields: "attributes/label", option: byRank };
    const [first, ...rest] = rowsBy(({ rank }) => rank).filter(({ group }) => group === 0);
    const events = await streamSearch(space, query, `${table}:${first?.name ?? ""}`);
    const wanted = rest.map(({ label }) => ({ attributes: { label } }));
    expectEqual(events.map(dataOf), wanted, "the rest of a filtered search whose fields omit its sort key");
  }),

  check("resume/outside-filter", rules.resumeValues, async (space, corpus) => {
    const { table } = await corpus.seeded(space);
    const query = { namespaces: table, filter: firstGroup.filter, option: byRank };
    for (const { name, rank } of rows.filter(({ group }) => group !== 0).slice(0, 3)) {
      const later = rowsBy((row) => row.rank).filter((row) => row.group === 0 && row.rank > rank);
      await expectStreamed(space, query, namesIn(later), `${table}:${name}`);
    }
  }),

  check("resume/moved", rules.resumeValues, async (space) => {
    const x = await createRanked(space);
    const query = { namespaces: space.namespace, option: byRank };
    await expectStreamed(space, query, ["y", "z"], x.id);
    await space.write("PUT", `${x.path}/attributes/rank`, 25);
    await awaitIndex(space, { namespaces: space.namespace, filter: "eq(attributes/rank,25)" }, [x.id]);
    await expectStreamed(space, query, ["z"], x.id);
  }),

  check("resume/deleted", rules.resumeGone, async (space) => {
    const { namespace } = space;
    const x = await createRanked(space);
    await space.write("DELETE", x.path);
    await awaitIndex(space, { namespaces: namespace }, [`${namespace}:y`, `${namespace}:z`]);
    await expectGone(space, namespace, x.id);
  }),

  checksOn(targets.streamed, "reads")("resume/unknown", rules.resumeGone, (space) =>
    expectGone(space, space.namespace, space.newId()),
  ),
];
