import { memoizeByText } from "./memoize.js";

/** A header's value with its parameters, as in `text/plain; charset=utf-8`. All is in lower case. */
export interface Parameterised {
  value: string;
  parameters: ReadonlyMap<string, string>;
}

export const parseParameterised = memoizeByText((text): Parameterised => {
  const pairs = text.toLowerCase().matchAll(/;\s*([^\s=;]+)\s*=\s*(?:"([^"]*)"|([^;]*))/g);
  return {
    value: text.replace(/;.*/s, "").trim().toLowerCase(),
    parameters: new Map(Array.from(pairs, ([, name = "", quoted, plain = ""]) => [name, quoted ?? plain.trim()])),
  };
});

export interface Preference extends Parameterised {
  /** From 0, which refuses it, to 1. */
  weight: number;
}

/** The members of `Accept`, `Accept-Encoding` or `Accept-Language`, in their order (RFC 9110, 12.4.2). */
export const parseAccept = memoizeByText((header): readonly Preference[] =>
  (header.match(/(?:[^,"]|"[^"]*")+/g) ?? [])
    .map(parseParameterised)
    .filter(({ value }) => value !== "")
    .map((member) => {
      const weight = Number(member.parameters.get("q") || 1);
      return { ...member, weight: Number.isNaN(weight) ? 1 : weight };
    }),
);

/** The weight of the first candidate that a header names, so give the most specific first. */
export function weightIn(header: string, ...candidates: string[]): number | undefined {
  const members = parseAccept(header);
  return candidates.map((each) => members.find(({ value }) => value === each)).find(Boolean)?.weight;
}
