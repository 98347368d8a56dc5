import { isDeepStrictEqual } from "node:util";
import { Deviation, type DeviationDetails, NotApplicable } from "../../../results/verdicts.js";
import type { Reply } from "../../../wire/connection.js";
import { label, requireAccess } from "../caller.js";
import { judgeAnswer, judgeRefusal, judgeStatus } from "../judge-answer.js";
import { rules as restRules } from "../rules.js";
import { applyChanges, valueAt } from "./change.js";
import { isReference } from "./harmless.js";
import { type Probe, usualRequest } from "./probes.js";
import { judgeShape, judgeStored } from "./read-back.js";
import { habits, rules } from "./rules.js";
import type { Attempt, Target } from "./target.js";

const conflictWords = /already|exists|taken|duplicate|unique|in use/i;

export const isAccepted = (attempt: Attempt | undefined): boolean =>
  attempt !== undefined && attempt.reply.status < 400;

/** Other refusals are about the state, the caller or the size of the request. */
export function blamesValue({ status, text }: Reply): boolean {
  return (status === 400 || status === 422) && !conflictWords.test(text);
}

/** Sends the request that the probes differ from. Other checks judge its answer. */
export async function sendUsual(target: Target): Promise<Attempt> {
  const attempt = await target.send(usualRequest);
  if (!attempt) throw new NotApplicable(`no valid request was found for ${label(target.operation)}`);
  requireAccess(attempt.request, attempt.reply);
  return attempt;
}

export function neverReached({ operation }: Target, { reply }: Attempt): NotApplicable {
  return new NotApplicable(`${label(operation)} answered ${reply.status} to a request made from the contract`);
}

export async function judgeValid(
  target: Target,
  probe: Probe,
  attempt: Attempt,
  usual: Attempt,
): Promise<DeviationDetails[]> {
  const { caller, operation } = target;
  const { reply, request, shown } = attempt;
  const subject = `${label(operation)} ${probe.what}`;
  const actual = `it answered ${reply.status}`;
  if (reply.status >= 500) return [{ ...shown, rule: rules.handled, expected: `${subject} to be handled`, actual }];
  if (reply.status < 400) {
    const flaws = ({ reply }: Attempt): DeviationDetails[] => [
      ...judgeStatus(operation, reply),
      ...judgeAnswer(caller.catalog, operation, reply),
    ];
    // What is wrong with the usual answer too is not down to the value.
    const known = isAccepted(usual) ? flaws(usual).map(({ rule }) => rule) : [];
    const found = [
      ...flaws(attempt).filter(({ rule }) => !known.includes(rule)),
      ...judgeStored(target, attempt, usual),
      ...judgeShape(target, attempt, usual),
    ];
    if (found.length > 0) caller.requireSoleAddressee(operation, request);
    return found.map((details) => ({ ...shown, ...details }));
  }
  if (!isAccepted(usual) || !blamesValue(reply) || isReference(probe.keys, target.collection)) return [];
  const expected = `${subject} to be accepted`;
  const offByOne = await judgeLimit(target, probe, attempt);
  if (offByOne) return [offByOne];
  // An action may work only once.
  return isAccepted(await target.send(usualRequest)) ? [{ ...shown, rule: rules.accepted, expected, actual }] : [];
}

/** The usual request was refused. It often has a value at a limit, such as the least number, which may be why. */
export async function blameLimit(target: Target, probes: Iterable<Probe>, usual: Attempt): Promise<never> {
  for (const probe of probes) {
    const { inside, changes, keys } = probe;
    if (!inside || isReference(keys, target.collection)) continue;
    if (!isDeepStrictEqual(applyChanges(target.usual, changes), target.usual)) continue;
    const found = await judgeLimit(target, probe, usual);
    if (found) throw new Deviation(found);
  }
  throw neverReached(target, usual);
}

async function judgeLimit(
  target: Target,
  probe: Probe,
  { reply, shown }: Attempt,
): Promise<DeviationDetails | undefined> {
  if (!probe.inside || !isAccepted(await target.send({ ...probe, changes: probe.inside }))) return undefined;
  // The first refusal may have come from a passing state.
  if ((await target.send(probe))?.reply.status !== reply.status) return undefined;
  return {
    ...shown,
    rule: rules.limit,
    expected: `${label(target.operation)} ${probe.what} to be accepted`,
    actual: `it answered ${reply.status}, and accepts the value just inside that limit`,
  };
}

export function judgeInvalid(
  { caller, operation, root, collection }: Target,
  probe: Probe,
  attempt: Attempt,
): DeviationDetails[] {
  const { reply, request, shown, stored } = attempt;
  const details = {
    ...shown,
    expected: `${label(operation)} ${probe.what} to be refused`,
    actual: `it answered ${reply.status}`,
  };
  if (reply.status >= 500) return [{ ...details, rule: restRules.refusal }];
  // Whatever stands in front of a server answers these, in words of its own.
  if ([413, 414, 431].includes(reply.status) || (probe.keys[0] === "path" && reply.status === 404)) return [];
  const found =
    reply.status < 400 ? [{ ...details, rule: restRules.refusal }] : judgeRefusal(caller.catalog, operation, reply);
  if (found.length > 0) caller.requireSoleAddressee(operation, request);
  const isKept =
    probe.habit === habits.emptyAsAbsent &&
    valueAt(stored, probe.keys.slice(root.length)) === null &&
    !caller.catalog.responseReader.accepts(collection?.record ?? true, stored);
  if (reply.status >= 400 || !probe.habit || isKept) return found.map((each) => ({ ...shown, ...each }));
  caller.session.remark(probe.habit, { ...details, rule: rules.strict });
  return [];
}

export function isFailure({ rule }: DeviationDetails): boolean {
  return rule?.stated === true;
}
