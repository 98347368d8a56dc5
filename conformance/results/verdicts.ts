import type { Rule } from "./report.js";

/** As much of a request and its answer as a finding shows. */
export interface Evidence {
  curl: string;
  serverSaid?: string;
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
  /** The request and answer that show it. The session's last by default. */
  evidence?: Evidence;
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
