import { isDeepStrictEqual } from "node:util";
import { NotApplicable } from "../../../results/verdicts.js";
import { withQuery } from "../api.js";
import { checksOn, type Definition, targets } from "../define-check.js";
import { expectEqual, show } from "../expect.js";
import { Observer, orSentinel } from "../observer.js";
import { invalidFilters, samples, type Topic, topics } from "../rql-cases.js";
import { rules } from "../rules.js";
import { countPath, dataOf, namesOf, search, searchPath } from "../search.js";

function requireOperator({ name }: Topic, { status }: { status: number }): void {
  if (status === 400) throw new NotApplicable(`the server does not know ${name}(), which came with a recent version`);
}

function inSearch(topic: Topic): Definition {
  return checksOn(targets.search)(`rql/${topic.name}`, topic.rule, async (space, corpus) => {
    const { samples: namespaces } = await corpus.seeded(space);
    if (topic.isOptional)
      requireOperator(
        topic,
        await space.send("GET", withQuery(searchPath, { namespaces, filter: topic.cases[0]?.[0] })),
      );
    for (const [template, matches] of topic.cases) {
      const filter = template.replace("NS", namespaces);
      const { items } = await search(space, { namespaces, filter });
      expectEqual(namesOf(items).sort(), matches.split(""), `the samples that ${filter} finds`);
    }
  });
}

/** Opens a stream for each case, and then creates the samples once for all of them. */
function inChanges(topic: Topic): Definition {
  return checksOn(targets.changes)(`rql/${topic.name}`, topic.rule, async (space) => {
    const { namespace } = space;
    if (topic.isOptional)
      requireOperator(
        topic,
        await space.headOfStream("/things", { namespaces: namespace, filter: topic.cases[0]?.[0] }),
      );
    const observer = await Observer.in(space);
    const cases = topic.cases.map(([template, inBoth, matches = inBoth]) => {
      const filter = template.replace("NS", namespace);
      return { filter, wanted: matches.split(""), watch: observer.open({ filter: orSentinel(filter) }) };
    });
    await observer.awaitLive(cases.map(({ watch }) => watch));
    for (const [name, body] of Object.entries(samples)) await space.create(body, `${namespace}:${name}`);
    for (const { filter, wanted, watch } of cases) {
      const passed = namesOf((await observer.take(watch, wanted.length)).map(dataOf)).sort();
      if (!isDeepStrictEqual(passed, wanted))
        throw watch.deviation(`the samples that ${filter} lets through to be ${show(wanted)}`, show(passed));
    }
  });
}

export const rqlChecks = [
  ...topics.flatMap((topic) => (topic.isSearchOnly ? [] : [inChanges(topic)])),

  checksOn(targets.changes)("rql/placeholders", rules.placeholders, async (space) => {
    const observer = await Observer.in(space);
    const thingId = space.newId();
    const created = { thingId, policyId: thingId, attributes: { n: 1 } };
    const [put, merged, deleted] = [{ thingId, attributes: { n: 2 } }, { thingId, attributes: { m: 3 } }, { thingId }];
    const cases = Object.entries({
      'eq(topic:action,"created")': [created],
      'eq(topic:action,"modified")': [put],
      'eq(topic:action,"merged")': [merged],
      'eq(topic:action,"deleted")': [deleted, deleted],
      'eq(resource:path,"/attributes/n")': [put, deleted],
      'and(eq(topic:action,"deleted"),eq(resource:path,"/"))': [deleted],
    }).map(([filter, wanted]) => ({ wanted, watch: observer.open({ filter: orSentinel(filter) }) }));
    await observer.awaitLive(cases.map(({ watch }) => watch));
    const { path } = await space.create({ attributes: { n: 1 } }, thingId);
    await space.write("PUT", `${path}/attributes/n`, 2);
    await space.write("PATCH", path, { attributes: { m: 3 } });
    await space.write("DELETE", `${path}/attributes/n`);
    await space.write("DELETE", path);
    for (const { watch, wanted } of cases) await observer.expect(watch, wanted);
  }),

  ...Object.entries({ [targets.changes]: "/things", [targets.streamed]: searchPath }).map(([target, path]) =>
    checksOn(target, "reads")("rql/invalid", rules.badRql, async (space) => {
      for (const filter of invalidFilters)
        await space.expectNoStream(400, path, { namespaces: space.namespace, filter });
    }),
  ),

  checksOn(targets.search, "reads")("rql/invalid", rules.badRql, async (space) => {
    for (const filter of invalidFilters)
      for (const path of [searchPath, countPath])
        await space.expect(400, "GET", withQuery(path, { namespaces: space.namespace, filter }));
  }),

  ...topics.map(inSearch),
];
