import { messageOf } from "../../../runtime/base/json.js";
import { Unreachable } from "./api.js";
import { byId } from "./dom.js";

const notice = byId("notice", HTMLElement);
const shownMs = { done: 3000, failed: 12_000 };
let timer: number | undefined;

export function notify(text: string, kind: keyof typeof shownMs = "done"): void {
  notice.textContent = text;
  notice.className = kind;
  clearTimeout(timer);
  timer = setTimeout(() => (notice.textContent = ""), shownMs[kind]);
}

/** Runs what the user asked for, and tells them when it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => notify(messageOf(error), "failed"));
}

/** Turns any number of calls into runs that do not overlap, with a pause after each. */
export function paced(work: () => Promise<unknown>, pauseMs: number): () => void {
  let [isRunning, isWanted] = [false, false];
  const run = async (): Promise<void> => {
    for (isRunning = true; isWanted;) {
      isWanted = false;
      await work().catch((error: unknown) => {
        // The header already says that the mock is away.
        if (!(error instanceof Unreachable)) notify(messageOf(error), "failed");
      });
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
    isRunning = false;
  };
  return () => {
    isWanted = true;
    if (!isRunning) void run();
  };
}
