import type { Operation } from "../../../../runtime/contract/contract.js";
import { isStreamOnly } from "../../../../runtime/contract/media.js";
import { NotApplicable } from "../../../results/verdicts.js";
import type { Check } from "../../../runner/check.js";
import { type Caller, type Catalog, isSafe, label, requireAccess } from "../caller.js";
import type { DefineCheck } from "../define-check.js";
import { rules as restRules } from "../rules.js";
import { sendExamples } from "./examples.js";
import { bodyKind, fieldsOf, freeParameters } from "./fields.js";
import { blameLimit, blamesValue, isAccepted, judgeInvalid, judgeValid, neverReached, sendUsual } from "./judge.js";
import { type Probe, probesFor } from "./probes.js";
import { habits, rules } from "./rules.js";
import { type Attempt, Target } from "./target.js";

export const boundaryRemarks: string[] = Object.values(habits);

/** How many valid requests an operation gets at most, and how many invalid ones. */
const maxProbes = 80;

/** A path parameter that takes this has no limit worth trying. */
const anyText = "~ !".repeat(400);

export function boundaryChecks(catalog: Catalog, check: DefineCheck): Check[] {
  return catalog.contract.operations
    .filter((operation) => !isStreamOnly(operation) && !catalog.alwaysStreams(operation))
    .filter(
      (operation) =>
        operation.body ??
        (freeParameters(operation).length > 0 || operation.parameters.some((each) => each.in !== "path")),
    )
    .flatMap((operation) => {
      const [target, access] = [label(operation), isSafe(operation) ? ("reads" as const) : undefined];
      const canBeInvalid =
        operation.body ??
        operation.parameters.some(
          (each) =>
            each.in !== "path" ||
            // Some patterns would take for ever to refuse so long a text.
            catalog.reader.flat(each.schema).pattern !== undefined ||
            !catalog.reader.accepts(each.schema, anyText),
        );
      return [
        ...(canBeInvalid
          ? [check("invalid/refused", target, restRules.refusal, access, (caller) => sendInvalid(caller, operation))]
          : []),
        check("boundaries/valid", target, rules.handled, access, (caller) => sendValid(caller, operation)),
        {
          ...check("examples/random", target, rules.handled, access, (caller) => sendExamples(caller, operation)),
          needsExamples: true,
        },
      ];
    });
}

async function sendValid(caller: Caller, operation: Operation): Promise<void> {
  const { reader } = caller.catalog;
  const target = await Target.open(caller, operation, true);
  const usual = await sendUsual(target);
  const probes = probesFor(operation, fieldsOf(operation, target.usual, reader), reader, true);
  if (blamesValue(usual.reply)) return blameLimit(target, probes, usual);
  // A made-up id finds nothing, but one at a limit may still break the server.
  if (!isAccepted(usual) && !(isSafe(operation) && usual.reply.status === 404)) throw neverReached(target, usual);
  let sent = 0;
  for (const probe of probes) {
    const attempt = await target.send(probe);
    if (!attempt) continue;
    const found = await judgeValid(target, probe, attempt, usual);
    caller.note(found);
    if (++sent === maxProbes) break;
  }
  if (!isAccepted(usual)) throw neverReached(target, usual);
  if (sent === 0) throw new NotApplicable("the request has no value that could be varied");
}

async function sendInvalid(caller: Caller, operation: Operation): Promise<void> {
  const { reader } = caller.catalog;
  const target = await Target.open(caller, operation, false);
  const attempts: Attempt[] = [];
  const fails = (probe: Probe, attempt: Attempt | undefined): boolean => {
    if (!attempt) return false;
    attempts.push(attempt);
    requireAccess(attempt.request, attempt.reply);
    const found = judgeInvalid(target, probe, attempt);
    caller.note(found);
    return found.some((details) => details.rule === restRules.refusal);
  };
  if (bodyKind(operation, reader) === "json") {
    const probe = { what: "with a body that is not JSON", isValid: false, changes: [], keys: [] };
    if (fails(probe, await target.send(probe, (request) => ({ ...request, rawBody: '{"' })))) return;
  }
  for (const probe of probesFor(operation, fieldsOf(operation, target.usual, reader), reader, false)) {
    if (fails(probe, await target.send(probe))) return;
    if (attempts.length === maxProbes) break;
  }
  if (attempts.length === 0) throw new NotApplicable("the contract allows any request that could be sent");
  // A refusal shows nothing where the valid request is refused in the same way.
  if (attempts.every(({ reply }) => reply.status === 404) || (target.takesValid && !attempts.some(isAccepted))) {
    const usual = target.takesValid ? await sendUsual(target) : attempts[0];
    if (usual && attempts.every(({ reply }) => reply.status === usual.reply.status)) throw neverReached(target, usual);
  }
}
