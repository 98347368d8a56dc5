import { check, type Scene, unlessEmpty, where } from "../define-check.js";
import { expectNews } from "../expectations.js";
import type { Link } from "../record-shape.js";
import { subscribe } from "../subscription.js";
import type { Target } from "../targets.js";
import { reserve, tryToCreate } from "./attempts.js";
import { expectAnswer, expectStatus, expectUnchanged, refusals } from "./expect.js";
import { expectLink, linkTo, setLink, targetSandbox, urlOf } from "./link-targets.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

/** A name that never resolves, in case a server tries. */
const otherOrigin = "http://elsewhere.invalid";

/** The vendor requires the target of just one field: the only one that leads from the top level to a nested record. */
const isRequired = ({ model }: Target, { targets }: Link): boolean =>
  model.parent === undefined && targets.some((path) => path.includes("{"));

const onLinks = (required: boolean): typeof having.links =>
  where((target) => unlessEmpty(target.shape.links.filter((link) => isRequired(target, link) === required)));

export const linkChecks = [
  check("rest/uri", restRules.link, having.links, async ({ collection }, links) => {
    for (const link of links) {
      const target = await (await targetSandbox(collection, link)).create();
      const record = await collection.create();
      await setLink(record, link, [target]);
      expectLink(record, link, [target]);

      // It is a field like any other.
      await record.update();
      expectLink(record, link, [target], restRules.update);
      await expectAnswer(
        collection,
        ["replace", record.path, collection.bodyFor(record.identity)],
        200,
        restRules.replace,
      );
      await record.read();
      expectLink(record, link, [], restRules.replace);
    }
  }),

  check("rest/update-array", restRules.updateArray, having.arrayLinks, async ({ collection }, links) => {
    for (const link of links) {
      const targets = await (await targetSandbox(collection, link)).createMany(3);
      const record = await collection.create();
      for (const members of [targets.slice(0, 2), targets.slice(2)]) {
        await setLink(record, link, members);
        expectLink(record, link, members);
      }
    }
  }),

  check("rest/uri-host", restRules.ownHost, having.links, async ({ collection }, links) => {
    const [record, unborn] = [await collection.create(), await reserve(collection)];
    for (const link of links) {
      const own = urlOf(await (await targetSandbox(collection, link)).create());
      const foreign = otherOrigin + new URL(own).pathname;
      const flaw = linkTo(link, link.isArray ? [own, foreign] : [foreign]);
      await expectAnswer(collection, ["create", collection.path, collection.bodyFor(unborn.identity, flaw)], 400);
      await expectAnswer(collection, ["replace", record.path, collection.bodyFor(record.identity, flaw)], 400);
      await expectAnswer(collection, ["update", record.path, flaw], 400);
    }
    await expectUnchanged(record);
  }),

  check("rest/uri-required", restRules.requiredTarget, onLinks(true), expectMissingTargetsRefused),

  check("rest/uri-dangling", restRules.anyTarget, onLinks(false), expectMissingTargetsRefused),

  check("rest/uri-follows", restRules.follows, having.links, async ({ collection, random }, links) => {
    for (const link of random.shuffle(links).slice(0, 2)) {
      const target = await (await targetSandbox(collection, link)).create();
      const record = await collection.create();
      await setLink(record, link, [target]);
      const stream = await subscribe(collection);

      // A server may as well refuse to rename what is referred to.
      await target.rename(restRules.follows);
      await record.read();
      expectLink(record, link, [target]);
      await expectNews(stream, [["modify", record]]);

      await expectAnswer(target.home, ["remove", target.path], 200);
      await record.read();
      expectLink(record, link, []);
      await expectNews(stream, [["modify", record]]);
    }
  }),
];

async function expectMissingTargetsRefused({ collection }: Scene, links: Link[]): Promise<void> {
  const [record, unborn] = [await collection.create(), await reserve(collection)];
  for (const link of links) {
    const flaw = linkTo(link, [urlOf(await reserve(await targetSandbox(collection, link)))]);
    expectStatus(collection, await tryToCreate(collection, collection.bodyFor(unborn.identity, flaw)), refusals);
    await expectAnswer(collection, ["replace", record.path, collection.bodyFor(record.identity, flaw)], refusals);
    await expectAnswer(collection, ["update", record.path, flaw], refusals);
  }
  await expectUnchanged(record);
}
