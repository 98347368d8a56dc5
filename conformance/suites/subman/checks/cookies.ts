import { Deviation } from "../../../results/verdicts.js";
import { requireAccess } from "../api.js";
import { awaitCatchUp } from "../cuts.js";
import { check, on } from "../define-check.js";
import { expectListing } from "../expectations.js";
import { rules } from "../rules.js";
import type { Sandbox } from "../sandbox.js";
import { streamPath, Watch } from "../watch.js";

/** A tab is the one control character that HTTP lets through to the application. */
const badCookies = { "of 1025 bytes": "a".repeat(1025), "with a tab": "a\tb" };

/** The part of the `resume` group that is about cookies which the server never gave out. */
export const cookieChecks = [
  check("resume/bad-cookie", rules.badCookie, on.collections, ({ collection }) => expectBadCookiesRefused(collection)),

  check("resume/unknown-cookie", rules.restart, on.topLevel, async ({ collection }) => {
    await collection.create();
    const stream = new Watch(collection, { cookie: collection.workspace.label() });

    await awaitCatchUp(collection, [stream]);
    expectListing(stream, stream.entries, await collection.list());
  }),
];

export async function expectBadCookiesRefused(collection: Sandbox): Promise<void> {
  const path = streamPath(collection);
  for (const [flaw, lastEventId] of Object.entries(badCookies)) {
    const expected = `status 400 for GET ${path} with a Last-Event-ID ${flaw}`;
    const { status } = await collection.workspace.session.headOfStream({ path, lastEventId });
    requireAccess(status);
    if (status !== 400) throw new Deviation({ expected, actual: `status ${status}` });
  }
}
