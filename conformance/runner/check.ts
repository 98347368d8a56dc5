import type { Rule } from "../report.js";
import type { Sweeper } from "./ledger.js";
import type { Session } from "./session.js";

/** One rule, tried on one target. It passes by returning, and otherwise throws one of the errors below. */
export interface Check {
  name: string;
  target: string;
  rule: Rule;
  /** `reads`: it sends no write. `reads-instead`: nor that, and only a read-only run has it. By default it writes. */
  access?: "reads" | "reads-instead";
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

export interface DeviationDetails {
  expected: string;
  actual: string;
  /** The check's own rule by default. */
  rule?: Rule;
  /** The streams whose events explain it. All by default. */
  streams?: string[];
  /** Whether it took a time-out to find. */
  stalled?: boolean;
  /** Stands in for the session's trace. */
  trace?: string[];
  reproduction?: string[];
}

/** The server departed from a rule. Whether that fails or warns depends on the rule alone. */
export class Deviation extends Error {
  constructor(readonly details: DeviationDetails) {
    super(details.actual);
  }
}

/** The check could not be set up, so it says nothing about its rule. */
export class CannotRun extends Error {}

/** The check does not apply to this server, which is within its rights. */
export class NotApplicable extends Error {}
