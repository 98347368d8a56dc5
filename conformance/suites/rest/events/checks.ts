import type { Collection } from "../../../../runtime/contract/contract.js";
import { NotApplicable } from "../../../results/verdicts.js";
import type { Check } from "../../../runner/check.js";
import type { Caller, Catalog } from "../caller.js";
import type { DefineCheck } from "../define-check.js";
import { canOwn, couldDoHarm, liesInOwned } from "../places.js";
import { checkChanges } from "./changes.js";
import { type Feed, feedsOf, tiesOf } from "./feeds.js";
import { checkResume } from "./resume.js";
import { eventRules } from "./rules.js";
import { Scene } from "./scene.js";

/** For each way that a collection's changes come out. */
export function eventChecks(catalog: Catalog, check: DefineCheck): Check[] {
  return feedsOf(catalog).flatMap((feed) => {
    const bound = new Set(tiesOf(feed).map(({ binding }) => binding.collection));
    return catalog.contract.collections
      .filter(({ path }) => bound.has(path))
      .flatMap((collection) => checksOf(feed, collection, check));
  });
}

function checksOf(feed: Feed, collection: Collection, check: DefineCheck): Check[] {
  const target = `${collection.path} on ${feed.label}`;
  let wasHeard: Promise<boolean> | undefined;
  const changes = check("events/changes", target, eventRules.sent, undefined, async (caller) => {
    const run = (): Promise<boolean> => inScene(caller, feed, collection, checkChanges);
    // Two readers of a queue would share its messages.
    wasHeard = feed.transport === "broker" ? caller.catalog.inTurn(feed.label, run) : run();
    await wasHeard;
  });
  const { stream } = feed.channels[0];
  const isWatch = feed.transport === "ndjson" && stream?.watch?.resumeFrom !== undefined;
  if (!isWatch && (feed.transport !== "sse" || stream?.resumes === false)) return [changes];
  const isDeclared = isWatch || stream?.resumes === true;
  const resume = check(
    "events/resume",
    target,
    isDeclared ? eventRules.resume : eventRules.ids,
    undefined,
    async (caller) => {
      // A silent stream has had its time-out.
      if ((await wasHeard?.catch(() => true)) === false) throw new NotApplicable("no event told of a write");
      await inScene(caller, feed, collection, (scene) => checkResume(scene, isDeclared));
    },
  );
  return [changes, resume];
}

async function inScene<T>(
  caller: Caller,
  feed: Feed,
  collection: Collection,
  run: (scene: Scene) => Promise<T>,
): Promise<T> {
  const create = caller.catalog.operation(collection.operations.create);
  if (!create) throw new NotApplicable(`${collection.path} takes no new record`);
  const isRemovable = canOwn(collection, caller.catalog) || liesInOwned(collection.path, caller.catalog);
  if (!isRemovable && !caller.session.setup.disposable) throw new NotApplicable(couldDoHarm);
  const scene = new Scene(caller, feed, collection, create);
  try {
    return await run(scene);
  } finally {
    scene.observer.close();
  }
}
