import { NotApplicable } from "../../../results/verdicts.js";
import { bareCheck } from "../define-check.js";
import { rules } from "../rules.js";
import { subscribe } from "../subscription.js";
import { sandboxFor, type Target } from "../targets.js";

const firstWithItemStream = (target: Target, all: Target[]): boolean =>
  target === all.find(({ hasItemStream }) => hasItemStream);

export const heartbeatChecks = [
  bareCheck("ready/heartbeat", rules.heartbeat, firstWithItemStream, async (workspace, target) => {
    const { heartbeat } = workspace.session.setup;
    // The wait is longer than the rest of a run, so it is only made on request.
    if (heartbeat === undefined) throw new NotApplicable("it needs the interval to wait for, such as --heartbeat 15");
    const collection = await sandboxFor(workspace, target);
    // Nobody else writes to the check's own record, so its stream is idle on a busy server too.
    const stream = await subscribe(collection, { item: await collection.create() });
    await stream.expectHeartbeat(heartbeat);
  }),
];
