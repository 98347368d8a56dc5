import type { Rule } from "../../../results/report.js";

export const rules = {
  handled: { id: "handled", text: "A request that keeps to the contract gets no 5xx status.", stated: true },
  limit: { id: "limit", text: "A value at a declared limit is accepted, if one just inside it is.", stated: true },
  accepted: { id: "accepted", text: "A request that keeps to the contract is accepted.", stated: false },
  intact: { id: "intact", text: "A value that was accepted is read back unchanged.", stated: true },
  chosen: { id: "chosen", text: "The server does not put a value of its own in place of one given.", stated: false },
  strict: { id: "strict", text: "A value that the contract rules out is refused, and not ignored.", stated: false },
} satisfies Record<string, Rule>;

/** Ways in which many sound servers are lenient. Each is one warning for the whole run. */
export const habits = {
  query: "invalid/ignored-query",
  emptyAsAbsent: "invalid/ignored-null",
  wideInteger: "invalid/wide-integer",
} as const;

export type Habit = (typeof habits)[keyof typeof habits];
