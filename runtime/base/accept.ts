import { memoizeByText } from "./memoize.js";

export interface Preference {
  /** A media range or a coding, in lower case and without its parameters. */
  value: string;
  /** From 0, which refuses it, to 1. */
  weight: number;
}

/** The members of `Accept` or `Accept-Encoding`, in their order (RFC 9110, 12.4.2). */
export const parseAccept = memoizeByText((header): readonly Preference[] =>
  header
    .toLowerCase()
    .split(",")
    .map((member) => ({
      value: member.replace(/;.*/s, "").trim(),
      weight: Number(/;\s*q\s*=\s*(\d+(?:\.\d*)?|\.\d+)/.exec(member)?.[1] ?? 1),
    }))
    .filter(({ value }) => value !== ""),
);

/** The weight of the first candidate that a header names, so give the most specific first. */
export function weightIn(header: string, ...candidates: string[]): number | undefined {
  const members = parseAccept(header);
  return candidates.map((each) => members.find(({ value }) => value === each)).find(Boolean)?.weight;
}
