import { stated } from "../../../results/report.js";
import { Deviation, type DeviationDetails } from "../../../results/verdicts.js";
import { answersRule, type Request } from "../../../wire/connection.js";
import { bareCheck, on } from "../define-check.js";
import { sandboxFor, type Target } from "../targets.js";
import type { Workspace } from "../workspace.js";
import { curlLine } from "../../../wire/curl.js";
import { play } from "./play.js";
import { shrink } from "./shrink.js";
import { describeStep, randomSteps, type Step } from "./steps.js";

const rule = stated(
  "model",
  "After any sequence of writes and cuts, the listing and a consumer agree with a plain model.",
);
const sequenceLength = 30;
/** Shrinking ends after this many time-outs' worth of time, with the shortest sequence so far. */
const shrinkingPatience = 4;

interface Failure {
  details: DeviationDetails;
  requests: Request[];
}

export const modelChecks = [
  bareCheck("model/sequence", rule, on.listings, async (workspace, target) => {
    const { random, connection } = workspace.session.setup;
    const steps = randomSteps(random, sequenceLength);
    const failure = await attempt(workspace, target, steps);
    if (!failure) return;

    if (failure.details.rule === answersRule) throw new Deviation(failure.details);

    const deadline = performance.now() + shrinkingPatience * connection.timeout;
    // Whatever keeps a shorter sequence from running, the failure in hand still stands.
    const retry = (fewer: Step[]): Promise<Failure | undefined> =>
      attempt(workspace, target, fewer).catch(() => undefined);
    const shortest = await shrink({ steps, failure }, retry, () => performance.now() < deadline);
    const { details, requests } = shortest.failure;
    const reproduction = [
      `# Seed ${random.seed}, ${shortest.steps.length} of ${steps.length} steps: ${shortest.steps.map(describeStep).join(", ")}`,
      "# Other records are parents and sentinels. For Last-Event-ID, take the id of the same entry in your own stream.",
      ...requests
        .filter(({ method, headers }) => method !== "GET" || headers)
        .map((each) => curlLine(each, connection.server)),
    ];
    throw new Deviation({ ...details, reproduction });
  }),
];

/** Plays the steps on new records. */
async function attempt(workspace: Workspace, target: Target, steps: Step[]): Promise<Failure | undefined> {
  const { session } = workspace;
  session.trace.clear();
  const start = session.requests.length;
  try {
    await play(await sandboxFor(workspace, target), steps);
    return undefined;
  } catch (error) {
    if (!(error instanceof Deviation)) throw error;
    const trace = session.trace.excerpt(error.details.streams);
    return { details: { ...error.details, trace }, requests: session.requests.slice(start) };
  } finally {
    session.closeStreams();
    await session.ledger.sweep();
  }
}
