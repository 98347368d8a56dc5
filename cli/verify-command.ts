import { type Command, Option } from "commander";
import { InputError } from "../common/input/input-error.js";
import { type CheckResult, countJudged, type Report } from "../conformance/results/report.js";
import type { VerifyOptions } from "../conformance/verify.js";
import { exitCodes } from "./exit-codes.js";
import {
  collect,
  contractCommand,
  type ContractFlags,
  duration,
  printWarnings,
  stopSignal,
  wholeNumber,
} from "./options.js";

interface VerifyFlags extends ContractFlags {
  url?: string;
  header?: string[];
  only?: string[];
  timeout?: number;
  strict?: boolean;
  seed?: number;
  readOnly?: boolean;
  disposable?: boolean;
  examples?: number;
  broker?: string[];
  webhookPort?: number;
  webhookSecret?: string;
  ldap?: string;
  ldapBindDn?: string;
  ldapPassword?: string;
  ldapSuffix?: string;
  limitedToken?: string;
  expiredToken?: string;
  heartbeat?: number;
  knownFailing?: string;
  json?: string;
  junit?: string;
}

export function addVerifyCommand(program: Command): void {
  contractCommand(program, "verify", "Check a running server against the contract.", [
    "livespec verify api.yaml --url http://localhost:4010 --read-only --junit verify.xml",
    "livespec verify --ldap ldap://localhost:389 --ldap-password secret",
    "livespec verify subman --url http://localhost:3000",
    'livespec verify subman --url https://staging.example.org -H "Authorization: Bearer $TOKEN" --only resume',
  ])
    .option("--url <url>", "the API to check; records are created there and removed again")
    .option("-H, --header <'K: V'>", "a header for every request (repeatable)", collect)
    .option("--only <groups>", "the groups or checks to run, separated by commas (default: all)", groupList)
    .option("--timeout <time>", "how long the server may stay silent, in seconds or as 500ms (default: 5)", duration)
    .option("--strict", "make a failure of every warning")
    .option("--seed <n>", "repeat the random choices of an earlier run", wholeNumber())
    .option("--read-only", "send no write, and check what can be checked on existing records")
    .addOption(
      new Option("--disposable", "the server may be left in any state, so all writes are allowed").conflicts(
        "readOnly",
      ),
    )
    .option("--examples <n>", "random requests for each operation, after its boundaries (default: 0)", wholeNumber())
    .option(
      "--broker <url>",
      "an mqtt://, amqp:// or kafka:// broker that the server publishes on (repeatable)",
      collect,
    )
    .option("--webhook-port <n>", "receive webhooks and callbacks on this port of 127.0.0.1", wholeNumber())
    .addOption(secret("--webhook-secret <secret>", "check their signatures with it", "LIVESPEC_WEBHOOK_SECRET"))
    .addOption(secret("--limited-token <token>", "a valid token that lacks some scope", "LIVESPEC_LIMITED_TOKEN"))
    .addOption(secret("--expired-token <token>", "a token that has expired", "LIVESPEC_EXPIRED_TOKEN"))
    .option("--heartbeat <time>", "wait for an idle SubMan stream's heartbeat, which is due this often", duration)
    .optionsGroup("Directory options:")
    .option("--ldap <url>", "an LDAP server to check for syncrepl, alone or as the one behind the API")
    .option("--ldap-suffix <dn>", "where to work (default: the one that the server names)")
    .option("--ldap-bind-dn <dn>", "who writes (default: cn=admin under the suffix)")
    .addOption(secret("--ldap-password <password>", "the password (default: secret)", "LIVESPEC_LDAP_PASSWORD"))
    .optionsGroup("Report options:")
    .option("--json <file>", "write the report as JSON")
    .option("--junit <file>", "write the report as JUnit XML")
    .option("--known-failing <file>", "a list of accepted failures; one that passes fails the run")
    // Commander checks a required option before it looks for a mistyped one, and would suggest nothing for `--ulr`.
    .hook("preAction", (command) => {
      if ((command.getOptionValue("url") ?? command.getOptionValue("ldap")) === undefined)
        command.error("error: required option '--url <url>' not specified");
    })
    .action(runVerify);
}

async function runVerify(name: string | undefined, flags: VerifyFlags): Promise<void> {
  const headers = Object.fromEntries((flags.header ?? []).map(splitHeader));
  const [{ loadContract }, { verify }, { formatProgress, formatReport }, { prepareReportFiles }] = await Promise.all([
    import("../generator/load/load-contract.js"),
    import("../conformance/index.js"),
    import("../conformance/reporters/terminal.js"),
    import("../conformance/reporters/report-files.js"),
  ]);
  const isDirectoryOnly = [name, flags.url, flags.openapi, flags.asyncapi].every((given) => given === undefined);
  const { contract, warnings = [] } = isDirectoryOnly ? {} : await loadContract({ contract: name, ...flags });
  printWarnings(warnings);
  const writeReports = prepareReportFiles(flags);
  const byName = new Map<string, CheckResult[]>();
  let done = 0;
  const report = await verify({
    ...flags,
    contract,
    headers,
    brokers: flags.broker,
    ldap:
      flags.ldap === undefined
        ? undefined
        : { url: flags.ldap, suffix: flags.ldapSuffix, bindDn: flags.ldapBindDn, password: flags.ldapPassword },
    signal: abortOnSignals(),
    onResult(result, { targets, total = 0 }) {
      showCount("");
      const results = [...(byName.get(result.name) ?? []), result];
      byName.set(result.name, results);
      if (results.length === targets) console.log(formatProgress(result.name, results));
      if (++done < total) showCount(`${done} of ${total} checks`);
    },
  } as VerifyOptions);
  console.log(`\n${formatReport(report)}`);
  writeReports(report);
  process.exitCode = exitCodeOf(report);
}

/** On a terminal, in a line that the next one replaces. */
function showCount(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

/** The environment keeps a secret out of the process list. */
function secret(flags: string, description: string, variable: string): Option {
  return new Option(flags, description).env(variable);
}

function exitCodeOf({ ok, counts }: Report): number {
  if (ok) return exitCodes.fine;
  return countJudged(counts) === 0 ? exitCodes.unusable : exitCodes.failed;
}

function abortOnSignals(): AbortSignal {
  const signal = stopSignal(["SIGINT", "SIGTERM", "SIGHUP"]);
  signal.addEventListener("abort", () => console.error("Interrupted. Removing this run's records."));
  return signal;
}

/** Not an option parser, because commander would print the refused value, credential and all. */
function splitHeader(text: string, index: number): [string, string] {
  const colon = text.indexOf(":");
  if (colon < 1) throw new InputError(`Header ${index + 1} must have the form 'Name: value'.`);
  return [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
}

function groupList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/[\s,]+/).filter((group) => group !== "")];
}
