import { isObject } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { type Api, thingPath } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectStatus, expectThat, idOf } from "../expect.js";
import { rules } from "../rules.js";
import { countPath, dataOf, search, streamSearch } from "../search.js";

const sampleSize = 5;
const specialFields = ["_revision", "_created", "_modified", "_namespace", "_metadata"];

async function someIds(api: Api): Promise<string[]> {
  const { items } = await search(api, { fields: "thingId", option: `size(${sampleSize})` });
  expectThat(items.length <= sampleSize, `at most ${sampleSize} items`, items.length, rules.size);
  if (items.length === 0) throw new NotApplicable("the server has no Thing to read");
  return items.map(idOf);
}

/** Other people's Things may change or go at any moment, and their contents stay out of the report. */
export const asFoundChecks = [
  checksOn(targets.things, "reads-instead")("as-found/things", rules.shape, async (space) => {
    for (const id of await someIds(space)) {
      const reply = await space.send("GET", thingPath(id));
      if (reply.status === 404) continue;
      expectStatus(reply, 200, `GET ${thingPath(id)}`);
      const thing = parseJson(reply.text);
      expectEqual(idOf(thing), id, "the thingId");
      const unasked = specialFields.filter((name) => isObject(thing) && name in thing);
      expectEqual(unasked, [], `the special fields that ${id} shows unasked`);
      const { etag } = reply.headers;
      expectThat(/^"rev:[1-9]\d*"$/.test(etag ?? ""), 'an ETag of the form "rev:..."', etag, rules.etag);
    }
  }),

  checksOn(targets.search, "reads-instead")("as-found/count", rules.count, async (space) => {
    const count = await space.read(countPath);
    expectThat(Number.isInteger(count), "a bare whole number", count);
  }),

  checksOn(targets.streamed, "reads-instead")("as-found/streamed", rules.streamed, async (space) => {
    const ids = await someIds(space);
    const filter = `in(thingId,${ids.map((id) => JSON.stringify(id)).join(",")})`;
    const events = await streamSearch(space, { filter, fields: "thingId" });
    const streamed = events.map(({ id }) => id);
    expectEqual(streamed, events.map(dataOf).map(idOf), "the ids of the events");
    const isSelection = streamed.every((id, index) => ids.includes(id ?? "") && streamed.indexOf(id) === index);
    expectThat(isSelection, `only the Things of ${filter}, once each`, streamed, rules.streamedQuery);
  }),
];
