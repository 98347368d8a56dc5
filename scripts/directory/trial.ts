export type Stage = "load" | "requests" | "verify";

export interface Failure {
  stage: Stage;
  /** The same for failures of one kind, in any contract. */
  cause: string;
  detail: string;
}

/** How one contract did. */
export interface Trial {
  name: string;
  loads: boolean;
  operations: number;
  /** Operations whose request got the declared success. */
  successes: number;
  /** Those with the other outcomes of the sweep, which say nothing of the mock. */
  invalid: number;
  unsendable: number;
  errorsOnly: number;
  passesVerify: boolean;
  /** Whether verify had to skip everything, as where each operation is a write that it cannot undo. That is no pass. */
  isUnchecked: boolean;
  failures: Failure[];
  seconds: number;
}

export function newTrial(name: string): Trial {
  const counts = { operations: 0, successes: 0, invalid: 0, unsendable: 0, errorsOnly: 0, seconds: 0 };
  return { name, loads: false, passesVerify: false, isUnchecked: false, failures: [], ...counts };
}

/** A message without the names, paths and values that differ from one contract to the next. */
export function causeOf(message: string): string {
  return (message.split("\n")[0] ?? "")
    .replace(/, but .*/, "")
    .replace(/"[^"]*"|\S*[/{[]\S*|\b\w+(\.[\w$-]+)+|\b[a-z]+[A-Z_]\w*/g, "_")
    .replace(/\b(?![1-5]\d\d\b)\d+\b/g, "_")
    .slice(0, 100);
}
