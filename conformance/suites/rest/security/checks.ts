import type { Operation } from "../../../../runtime/contract/contract.js";
import { isStreamOnly, onlySwitchesProtocols } from "../../../../runtime/contract/media.js";
import { CannotRun, Deviation, NotApplicable } from "../../../results/verdicts.js";
import type { Check } from "../../../runner/check.js";
import { isSuccess, type Request } from "../../../wire/connection.js";
import { curlLine } from "../../../wire/curl.js";
import { usualRequest } from "../boundaries/probes.js";
import { type Attempt, Target } from "../boundaries/target.js";
import { type Caller, type Catalog, isSafe, label } from "../caller.js";
import type { DefineCheck } from "../define-check.js";
import { couldDoHarm } from "../places.js";
import { hasCredentials, type Intrusion, intrusionsFor, isProtected, withOnly } from "./credentials.js";
import { rules } from "./rules.js";

/** How many protected reads are tried, to learn whether the server asks for credentials at all. */
const maxWitnesses = 10;

const isDenial = (status: number): boolean => status === 401 || status === 403;

export function securityChecks({ contract }: Catalog, check: DefineCheck): Check[] {
  const operations = contract.operations.filter(
    (operation) =>
      isProtected(operation, contract) &&
      (isSafe(operation) || !isStreamOnly(operation)) &&
      !onlySwitchesProtocols(operation),
  );
  let enforces: Promise<boolean> | undefined;
  return operations.map((operation) =>
    check(
      "security/credentials",
      label(operation),
      rules.guarded,
      isSafe(operation) ? "reads" : undefined,
      async (caller) => {
        if (hasCredentials(contract, caller.session.setup.connection.server.headers))
          return sendIntrusions(caller, operation);
        if (!(await (enforces ??= deniesAny(caller, operations.filter(isSafe)))))
          throw new NotApplicable("no credentials were given, and the server asks for none");
        await sendIntrusions(caller, operation).catch((error: unknown) => {
          // With no credentials, the records for the request cannot be made.
          throw error instanceof CannotRun && !caller.session.setup.signal.aborted
            ? new NotApplicable(error.message)
            : error;
        });
      },
    ),
  );
}

async function deniesAny(caller: Caller, reads: Operation[]): Promise<boolean> {
  for (const operation of reads.slice(0, maxWitnesses)) {
    const request = withOnly([], caller.catalog.contract, await caller.request(operation, caller.input(operation)));
    // A read that gets no answer is another check's finding.
    const status = await statusOf(caller, request).catch(() => undefined);
    if (status === undefined || isDenial(status)) return status !== undefined;
  }
  return false;
}

/** The body is not awaited, since a stream's never ends. */
async function statusOf({ session }: Caller, request: Request): Promise<number> {
  const { connection } = session.setup;
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), connection.timeout);
  try {
    return (await connection.open(request, stop.signal)).on("error", () => undefined).statusCode ?? 0;
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** Each request is valid and keeps to the run's own records, so one that gets in harms nobody. */
async function sendIntrusions(caller: Caller, operation: Operation): Promise<void> {
  const { catalog, session } = caller;
  const { server } = session.setup.connection;
  const target = await Target.open(caller, operation, true);
  const send = async (alter: Intrusion["alter"]): Promise<Pick<Attempt, "request" | "reply" | "shown"> | undefined> => {
    if (!isSafe(operation)) return target.send(usualRequest, alter);
    const request = alter(await caller.request(operation, target.usual, { isForStream: isStreamOnly(operation) }));
    const answer = session.trace.add(`${request.method} ${request.path}`);
    const status = await statusOf(caller, request);
    answer(status);
    return {
      request,
      reply: { status, headers: {}, text: "" },
      shown: { evidence: { curl: curlLine(request, server) } },
    };
  };
  for (const { what, alter } of intrusionsFor(operation, catalog.contract, server.headers, caller.newToken())) {
    const attempt = await send(alter);
    if (!attempt) throw new NotApplicable(couldDoHarm);
    const { request, reply, shown } = attempt;
    if (isDenial(reply.status)) continue;
    const details = {
      ...shown,
      expected: `${label(operation)} ${what} to answer 401 or 403`,
      actual: `it answered ${reply.status}`,
    };
    caller.requireSoleAddressee(operation, request);
    if (isSuccess(reply.status)) throw new Deviation(details);
    const { status = reply.status } = (await send((usual) => usual))?.reply ?? {};
    if (status >= 400 || status === reply.status)
      throw new NotApplicable(`${label(operation)} answered ${reply.status} ${what}, and ${status} with those given`);
    // A 404 hides the record, and a redirect leads to a login, so neither lets anybody in.
    session.note({ ...details, rule: reply.status >= 500 ? rules.guarded : rules.challenge });
  }
}
