import { type ChildProcess, fork } from "node:child_process";
import { readdirSync } from "node:fs";
import { resolve, sep } from "node:path";
import { SeededRandom } from "../../common/sample/seeded-random.js";
import { newTrial, type Trial } from "./trial.js";
import type { Job, Progress } from "./try-contract.js";

/** Names of files below a folder. A larger sample of the same seed starts with the smaller one. */
export function drawSample(folder: string, size: number, seed: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".json") && !name.startsWith("_"))
    .map((name) => name.replaceAll(sep, "/"))
    .sort();
  const random = new SeededRandom(seed);
  return Array.from({ length: Math.min(size, names.length) }).flatMap(() =>
    names.splice(random.below(names.length), 1),
  );
}

/** Tries the contracts in a child process, which is replaced when it dies or takes over `seconds` for one. */
export async function* tryEach(folder: string, names: string[], seconds: number): AsyncGenerator<Trial> {
  let child: ChildProcess | undefined;
  try {
    for (const name of names) {
      if (!child?.connected) child = fork(new URL("try-contract.ts", import.meta.url), { stdio: "inherit" });
      const started = performance.now();
      const trial = await tryIn(child, { name, file: resolve(folder, name) }, seconds);
      yield { ...trial, seconds: (performance.now() - started) / 1000 };
    }
  } finally {
    child?.kill("SIGKILL");
  }
}

function tryIn(child: ChildProcess, job: Job, seconds: number): Promise<Trial> {
  let last: Progress = { trial: newTrial(job.name) };
  let cause = "the process died";
  const timer = setTimeout(() => {
    cause = `no end within ${seconds} s`;
    child.kill("SIGKILL");
  }, seconds * 1000);
  return new Promise((done) => {
    const end = (): void => {
      clearTimeout(timer);
      child.off("message", onProgress).off("close", onClose);
      done(last.trial);
    };
    const onProgress = (progress: Progress): void => {
      last = progress;
      if (!progress.next) end();
    };
    const onClose = (code: number | null, signal: string | null): void => {
      last.trial.failures.push({ stage: last.next ?? "load", cause, detail: `it ended with ${signal ?? code}` });
      end();
    };
    child.on("message", onProgress).on("close", onClose).send(job);
  });
}
