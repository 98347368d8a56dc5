export interface AbortFlag {
  readonly isAborted: boolean;
}

/** For loops over events. In Node 20 each signal has a shape of its own, so with many streams `aborted` is slow to read. */
export function abortFlagOf(signal: AbortSignal): AbortFlag {
  const flag = { isAborted: signal.aborted };
  signal.addEventListener("abort", () => (flag.isAborted = true));
  return flag;
}
