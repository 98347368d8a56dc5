import { check, on, where } from "../define-check.js";
import { expectNext, expectReplay } from "../expectations.js";
import type { OwnRecord } from "../own-record.js";
import type { Link } from "../record-shape.js";
import { rules } from "../rules.js";
import type { Sandbox } from "../sandbox.js";
import { subscribe } from "../subscription.js";
import { missing } from "../targets.js";
import { literally } from "./attempts.js";
import { expectListed, expectThat } from "./expect.js";
import { setLink, targetSandbox, urlOf } from "./link-targets.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

const onTwoFilters = where(({ shape, filterNames }) => {
  const [first, second] = shape.fields.filter(
    ({ name, type, doubtful }) => filterNames.includes(name) && type === "string" && !doubtful,
  );
  return first && second && ([first, second] as const);
});

export const filterChecks = [
  check("rest/filter", restRules.filter, on.filters, async ({ collection }, field) => {
    const value = String(collection.filter[field.name]);
    const query = (text: string): string => `filter_${field.name}=${encodeURIComponent(text)}`;
    const records = await collection.createMany(collection.model.id.parts.includes(field.name) ? 1 : 2);
    await collection.create(await missing(collection, field));
    await expectListed(collection, query(value), records);

    // Neither a part of the value matches, nor the wildcard of an LDAP filter, nor free text in another case.
    if (field.type !== "string" || field.schema.enum) return;
    const recased = collection.shape.plain.some(({ name }) => name === field.name) ? [value.toUpperCase()] : [];
    for (const near of [value.slice(1), `${value}*`, ...recased]) await expectListed(collection, query(near), []);
  }),

  check("rest/filter-all", restRules.allFilters, onTwoFilters, async ({ collection }, [first, second]) => {
    const record = await collection.create();
    const values = { [first.name]: record.state[first.name], [second.name]: record.state[second.name] };
    const filtered = collection.workspace.sandboxBelow(collection.parent, collection.model, values);
    for (const field of [first, second]) await filtered.create({ ...values, ...(await missing(filtered, field)) });

    const listed = [...(await filtered.list(filtered.query(), restRules.allFilters)).keys()].join(", ");
    expectThat(listed === record.id, `only ${record.id} in GET ${filtered.query()}`, listed || "no record");
  }),

  check("rest/uri-filter", restRules.uriFilter, having.linkFilters, async ({ collection }, links) => {
    for (const link of links) {
      const { url, match } = await createMatchAndMiss(collection, link);
      await expectListed(collection, `filter_${link.name}=${literally(url)}`, [match], restRules.filter);
      // A URL with an escape of its own, once encoded and twice decoded, is another URL.
      const once = url.includes("%") ? [] : [encodeURIComponent(url)];
      for (const spelling of [...once, encodeURIComponent(encodeURIComponent(url))]) {
        await expectListed(collection, `filter_${link.name}=${spelling}`, [match]);
      }
    }
  }),

  check("rest/uri-filter-stream", rules.scope, having.linkFilters, async ({ collection }, links) => {
    for (const link of links) {
      const { url, match, miss } = await createMatchAndMiss(collection, link);
      const stream = await subscribe(collection, {
        query: `filter_${link.name}=${encodeURIComponent(encodeURIComponent(url))}`,
      });
      expectReplay(stream, [match]);

      // No sentinel matches the filter, so the matching record's own delete stands in for one.
      await miss.remove();
      await match.remove();
      await expectNext(stream, "delete", match);
      stream.close();
    }
  }),
];

/** Two records that point at different targets. In an array, the wanted target is the last of two. */
async function createMatchAndMiss(
  collection: Sandbox,
  link: Link,
): Promise<{ url: string; match: OwnRecord; miss: OwnRecord }> {
  const targets = await targetSandbox(collection, link);
  const [wanted, other] = [await targets.create(), await targets.create()];
  const [match, miss] = [await collection.create(), await collection.create()];
  await setLink(match, link, link.isArray ? [other, wanted] : [wanted]);
  await setLink(miss, link, [other]);
  return { url: urlOf(wanted), match, miss };
}
