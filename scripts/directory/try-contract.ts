// The child process of `tryEach`. It reports after each stage, so that a crash or a hang loses only the rest.
import { verify } from "../../conformance/index.js";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import { messageOf } from "../../runtime/base/json.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { sweep } from "../sweep.js";
import { causeOf, newTrial, type Stage, type Trial } from "./trial.js";

export interface Job {
  name: string;
  file: string;
}

export interface Progress {
  trial: Trial;
  /** Absent when the trial is over. */
  next?: Stage;
}

/** Mock and judge share one thread here, and a large contract's first answers are slow. */
const verifyTimeout = 60_000;

async function tryContract({ name, file }: Job, report: (progress: Progress) => void): Promise<void> {
  const trial = newTrial(name);
  const attempt = <T>(stage: Stage, work: () => Promise<T>): Promise<T | undefined> => {
    report({ trial, next: stage });
    return work().catch((error: unknown) => {
      const detail = messageOf(error).replaceAll(file, name);
      trial.failures.push({ stage, cause: causeOf(detail), detail });
      return undefined;
    });
  };
  // Without `allowRemoteRefs` nothing is fetched, and every request goes to the mock's own URL.
  const { contract } = (await attempt("load", () => loadContract({ contract: file, dialect: "rest" }))) ?? {};
  if (contract) {
    trial.loads = true;
    trial.operations = contract.operations.length;
    await attempt("requests", () => withMock(contract, (url) => sendRequests(contract, url, trial)));
    await attempt("verify", () => withMock(contract, (url) => runVerify(contract, url, trial)));
  }
  report({ trial });
}

async function withMock(contract: Contract, work: (url: string) => Promise<void>): Promise<void> {
  const mock = await launchMock({ contract, onError: () => undefined });
  await work(mock.url).finally(() => mock.stop());
}

async function sendRequests(contract: Contract, url: string, trial: Trial): Promise<void> {
  for (const { operation, outcome, status, reason } of await sweep(contract, url)) {
    if (outcome !== "refused") trial[outcome === "success" ? "successes" : outcome]++;
    if (outcome === "success") continue;
    const cause = `${outcome === "refused" ? status : outcome}: ${causeOf(reason)}`;
    trial.failures.push({ stage: "requests", cause, detail: `${operation.method} ${operation.path}: ${reason}` });
  }
}

async function runVerify(contract: Contract, url: string, trial: Trial): Promise<void> {
  const { ok, results } = await verify({ contract, url, seed: 1, timeout: verifyTimeout });
  trial.passesVerify = ok;
  const bad = results.filter(({ outcome }) => outcome === "failed" || outcome === "could-not-run");
  for (const { name, target, findings, reason = "" } of bad) {
    const [finding] = findings;
    const detail = finding ? `expected ${finding.expected}, but ${finding.actual}` : reason;
    const cause = `${name}: ${causeOf(finding?.actual ?? reason)}`;
    trial.failures.push({
      stage: "verify",
      cause,
      detail: [`${target}: ${detail}`, ...(finding?.trace ?? [])].join("\n"),
    });
  }
  trial.isUnchecked = !ok && bad.length === 0;
}

process.on("disconnect", () => process.exit());
process.on("message", (job: Job) => void tryContract(job, (progress) => process.send?.(progress)));
