import type { Rule } from "../results/report.js";
import type { Sweeper } from "./ledger.js";
import type { Session } from "./session.js";

/** One rule, tried on one target. It passes by returning, and otherwise throws one of the errors below. */
export interface Check {
  name: string;
  target: string;
  rule: Rule;
  /** `reads`: it needs no write. `reads-instead`: nor that, and only a read-only run has it. By default it writes. */
  access?: "reads" | "reads-instead";
  /** Runs after the others, with none beside it. */
  isAlone?: boolean;
  /** Only a run with `examples` has it. */
  needsExamples?: boolean;
  run(session: Session): Promise<void>;
}

/** What a dialect gives the runner. */
export interface Suite {
  /** A harmless GET that shows whether the server is there. */
  probePath: string;
  checks: Check[];
  /** The names that `Session.remark` may be given. */
  remarks?: string[];
  /** Removes what several checks have shared, once they have all ended. */
  shared?: Sweeper;
  /** How many checks may run side by side. Six by default. */
  checksAtOnce?: number;
  /** What precedes the contract's paths, for an API whose address can be given in several ways. */
  baseOf?(given: string): string;
}

export function groupOf({ name }: { name: string }): string {
  return name.replace(/\/.*/, "");
}
