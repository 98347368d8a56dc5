import { randomBytes, randomInt } from "node:crypto";
import { noContract } from "../common/contract/no-contract.js";
import { InputError } from "../common/input/input-error.js";
import { messageOf } from "../runtime/base/json.js";
import { parseBrokerUrl } from "../runtime/brokers/broker-url.js";
import type { Contract } from "../runtime/contract/contract.js";
import { CoverageTally } from "./results/coverage.js";
import { type CheckResult, countJudged, countOutcomes, type Report } from "./results/report.js";
import { createSanitizer, type Sanitize } from "./results/sanitize.js";
import { groupOf } from "./runner/check.js";
import { applyKnownFailing, readKnownFailing } from "./runner/known-failing.js";
import { Run } from "./runner/run.js";
import { selectChecks, suiteFor } from "./suites/registry.js";
import { syncreplGroup } from "./suites/syncrepl/checks.js";
import { Connection } from "./wire/connection.js";
import { type LdapOptions, resolveLdap } from "./wire/ldap/ldap-access.js";
import { resolveServer } from "./wire/server-address.js";
import { WebhookReceiver } from "./wire/webhook-receiver.js";

export interface VerifyOptions {
  contract: Contract;
  /** The server. The contract's base path is added when the URL has no path. */
  url: string;
  /** Sent with every request, and kept out of the report. */
  headers?: Record<string, string>;
  /** The groups or single checks to run. All by default. */
  only?: string[];
  /** How many milliseconds the server may stay silent. 5000 by default. */
  timeout?: number;
  /** Makes a failure of every warning. */
  strict?: boolean;
  /** Sends no write, and checks what it can on the records that are there. */
  readOnly?: boolean;
  /** Says that the server may be left in any state, which allows writes to records that the run did not make. */
  disposable?: boolean;
  /** How many random requests each operation gets, after its boundaries. None by default, and at most 10,000. */
  examples?: number;
  /** The URLs of the brokers that the server publishes on: `mqtt://`, `amqp://` or `kafka://`. */
  brokers?: string[];
  /** The port of 127.0.0.1 on which to receive webhooks and callbacks. 0 is any free one. */
  webhookPort?: number;
  /** The secret that their Standard Webhooks signatures must fit. */
  webhookSecret?: string;
  /** The directory behind the server, for moves and the `syncrepl` group. */
  ldap?: LdapOptions;
  /** A valid bearer token that lacks some scope, to see it refused. */
  limitedToken?: string;
  /** A bearer token that the server issued and that has expired, to see it refused. */
  expiredToken?: string;
  /** The milliseconds between the heartbeats of an idle SubMan stream. Without it, none is waited for. */
  heartbeat?: number;
  /** The path of a file that lists accepted failures. */
  knownFailing?: string;
  /** Repeats the random choices of an earlier run. */
  seed?: number;
  /** Ends the run early. It still removes its records and gives a report. */
  signal?: AbortSignal;
  /** Called as each check ends. `targets` is how many results of that name the run will have, of `total`. */
  onResult?: (result: CheckResult, progress: { targets: number; total?: number }) => void;
}

/** For the `syncrepl` group, which needs no contract and no API. */
export type DirectoryVerifyOptions = Omit<VerifyOptions, "contract" | "url"> &
  Partial<Pick<VerifyOptions, "contract" | "url">> & { ldap: LdapOptions };

const maxExamples = 10_000;

/** Checks a running server against a contract. It rejects only for bad options or a server that cannot be reached. */
export async function verify(options: VerifyOptions | DirectoryVerifyOptions): Promise<Report> {
  const {
    contract = noContract,
    timeout = 5000,
    strict = false,
    readOnly = false,
    disposable = false,
    examples = 0,
    brokers,
    limitedToken,
    expiredToken,
    heartbeat,
    seed = randomInt(2 ** 31),
    onResult,
  } = options;
  const started = performance.now();
  if (!(timeout > 0 && timeout <= 3_600_000)) throw new InputError("The time-out must be above 0 and at most an hour.");
  if (heartbeat !== undefined && !(heartbeat > 0 && heartbeat <= 3_600_000))
    throw new InputError("The heartbeat's interval must be above 0 and at most an hour.");
  if (readOnly && disposable) throw new InputError("A run cannot be both read-only and disposable.");
  if (!Number.isInteger(examples) || examples < 0 || examples > maxExamples)
    throw new InputError(`The number of examples must be a whole number from 0 to ${maxExamples}.`);
  for (const url of brokers ?? []) requireBrokerUrl(url);
  const suite = suiteFor(contract);
  const checks = selectChecks(suite, options.only).filter(
    ({ access, needsExamples }) => (readOnly || access !== "reads-instead") && (examples > 0 || !needsExamples),
  );
  const accepted = options.knownFailing === undefined ? [] : readKnownFailing(options.knownFailing, suite);
  const needsHttp = checks.some((check) => groupOf(check) !== syncreplGroup);
  if (needsHttp && options.url === undefined) throw new InputError("The server's URL is missing. Give it with --url.");
  if (options.ldap === undefined && (contract === noContract || options.url === undefined))
    throw new InputError("There is nothing to check. Name a contract and its server, or a directory with --ldap.");
  // Where no check speaks HTTP, nothing is ever sent to this address.
  const server = resolveServer(options.url ?? "http://unused.invalid", contract.basePath, options.headers ?? {});
  const sanitize = createSanitizer(server.headers, [
    limitedToken,
    expiredToken,
    options.ldap?.password,
    options.webhookSecret,
  ]);
  const connection = new Connection({ ...server, base: suite.baseOf?.(server.base) ?? server.base }, timeout);
  // It is open for the whole run, or the server would back off from it after another check's write.
  const receiver = await openReceiver(options);
  try {
    if (needsHttp) await requireServer(connection, suite.probePath, sanitize);
    const ldap = options.ldap && (await resolveLdap(options.ldap, timeout, sanitize));
    // Not drawn from the seed: two runs with one seed must not share records.
    const prefix = `ls${randomBytes(4).toString("hex")}`;
    const signal = options.signal ?? new AbortController().signal;
    const tally = new CoverageTally(contract.operations);
    connection.onStatus = ({ operation }, status) => tally.note(operation, status);
    const run = new Run({
      access: { connection, ldap, limitedToken, expiredToken, heartbeat, disposable, examples, brokers, receiver },
      readOnly,
      prefix,
      seed,
      strict,
      signal,
      sanitize,
      checksAtOnce: suite.checksAtOnce,
      shared: suite.shared,
    });
    const found = await run.execute(checks, (result) =>
      onResult?.(result, { targets: checks.filter(({ name }) => name === result.name).length, total: checks.length }),
    );
    const leftovers = await run.removeLeftovers();
    const { results, stale } = applyKnownFailing(accepted, found);
    const counts = countOutcomes(results);
    const hasNewFailure = results.some(({ outcome, known }) => outcome === "failed" && !known);
    const ok = countJudged(counts) > 0 && !hasNewFailure && counts["could-not-run"] + stale.length === 0;
    return {
      ok,
      counts,
      results,
      leftovers,
      stale,
      coverage: tally.summary(results),
      seed,
      milliseconds: performance.now() - started,
    };
  } finally {
    connection.close();
    await receiver?.close();
  }
}

function requireBrokerUrl(url: string): void {
  try {
    parseBrokerUrl(url);
  } catch (error) {
    throw new InputError(messageOf(error));
  }
}

async function openReceiver({
  webhookPort: port,
  webhookSecret,
}: VerifyOptions | DirectoryVerifyOptions): Promise<WebhookReceiver | undefined> {
  if (port === undefined) return undefined;
  return WebhookReceiver.open(port, webhookSecret).catch((error: unknown) => {
    throw new InputError(`Cannot receive webhooks on port ${port}: ${messageOf(error)}`);
  });
}

/** Spares the user hundreds of results that would all say the same. */
async function requireServer(connection: Connection, path: string, sanitize: Sanitize): Promise<void> {
  const { base } = connection.server;
  const { status, headers } = await connection.send({ method: "GET", path }).catch((error: unknown) => {
    throw new InputError(sanitize(`Cannot reach ${base}: ${messageOf(error)}.`));
  });
  if (status === 401) {
    throw new InputError(sanitize(`${base} answers 401. Give valid credentials with -H 'Authorization: ...'.`));
  }
  if (status >= 300 && status < 400) {
    const place = headers.location ?? "another place";
    throw new InputError(sanitize(`${base}${path} redirects to ${place}. Give the server's final URL.`));
  }
}
