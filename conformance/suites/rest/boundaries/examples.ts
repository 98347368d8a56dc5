import type { Operation } from "../../../../runtime/contract/contract.js";
import { type DeviationDetails, NotApplicable } from "../../../results/verdicts.js";
import type { Caller } from "../caller.js";
import { startsWith } from "./change.js";
import { fieldsOf } from "./fields.js";
import { isAccepted, isFailure, judgeInvalid, judgeValid, neverReached, sendUsual } from "./judge.js";
import { type Probe, probesFor, takesValidValues } from "./probes.js";
import { randomChanges } from "./random-values.js";
import { type Run, shrink, type Trial } from "./shrink.js";
import { Target } from "./target.js";

/** How many requests may be drawn for each one that is sent. The others are not what they should be, or not harmless. */
const drawsPerExample = 5;

/** Sends random requests, of which every third has one thing wrong, and shrinks the first that fails. */
export async function sendExamples(caller: Caller, operation: Operation): Promise<void> {
  const { reader } = caller.catalog;
  const { random, examples = 0 } = caller.session.setup;
  const target = await Target.open(caller, operation, true);
  const usual = await sendUsual(target);
  if (!isAccepted(usual)) throw neverReached(target, usual);
  const fields = fieldsOf(operation, target.usual, reader);
  const free = fields.filter((field) => takesValidValues(field, operation, reader));
  const flaws = [...probesFor(operation, fields, reader, false)];

  const run: Run = async ({ changes, flaw }) => {
    const what = flaw ? `${flaw.what}, among random values,` : "with random values";
    const probe: Probe = { keys: [], ...flaw, what, isValid: !flaw, changes: [...changes, ...(flaw?.changes ?? [])] };
    // The flaw must be the only one, and the rest must do no harm if the server overlooks it.
    if (flaw && !target.allows({ ...probe, isValid: true, changes })) return undefined;
    const attempt = await target.send(probe);
    if (!attempt) return undefined;
    // Random values that are refused have most likely met a business rule.
    const isMoot = !flaw && attempt.reply.status >= 400 && attempt.reply.status < 500;
    const found: DeviationDetails[] = isMoot
      ? []
      : flaw
        ? judgeInvalid(target, probe, attempt)
        : await judgeValid(target, probe, attempt, usual);
    return { input: attempt.input, failure: found.find(isFailure) };
  };

  let sent = 0;
  for (let draw = 0; sent < examples && draw < examples * drawsPerExample; draw++) {
    const flaw = draw % 3 === 2 && flaws.length > 0 ? flaws[random.below(flaws.length)] : undefined;
    const drawn = randomChanges(
      free.filter(({ keys }) => !flaw || !startsWith(keys, flaw.keys)),
      reader,
      random,
    );
    const changes = drawn.reduce<Trial["changes"]>((kept, more) => {
      const next = [...kept, ...more];
      return target.allows({ isValid: true, changes: next }) ? next : kept;
    }, []);
    const outcome = await run({ changes, flaw });
    if (outcome) sent++;
    if (outcome?.failure) return caller.note([await shrink({ changes, flaw }, outcome.input, outcome.failure, run)]);
  }
  if (sent === 0) throw new NotApplicable("no random request could be sent");
}
