import { setTimeout as delay } from "node:timers/promises";

const pause = 50;

/** Asks until the answer is yes or the time is up, and at least once. */
export async function poll(milliseconds: number, ask: () => Promise<boolean>): Promise<boolean> {
  const deadline = performance.now() + milliseconds;
  while (!(await ask())) {
    if (performance.now() >= deadline) return false;
    await delay(pause);
  }
  return true;
}
