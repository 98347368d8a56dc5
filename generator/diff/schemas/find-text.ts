import { diffLimits } from "../diff-limits.js";
import { PatternAutomaton } from "./pattern-automaton.js";

export interface TextWanted {
  matching: string[];
  notMatching?: string;
  least: number;
  most: number;
}

/** The likeliest first, since the first of each kind goes into a witness. The last are where `\s` and `.` differ. */
const usualCharacters = [
  ...Array.from("abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
  ...Array.from({ length: 128 }, (_, code) => String.fromCharCode((code + 33) % 128)),
  ...Array.from("é漢😀\u00a0\u2028"),
];

/**
 * The shortest such text, by running the patterns side by side. Empty when there surely is none, and undefined when
 * that is not known.
 */
export function findText({ matching, notMatching, least, most }: TextWanted): [string] | [] | undefined {
  const refuser = notMatching === undefined ? undefined : PatternAutomaton.of(notMatching);
  if (notMatching !== undefined && !refuser) return undefined;
  // Without a pattern that it must match, more texts are found, so "none" still holds.
  const automata = [
    ...matching.flatMap((pattern) => PatternAutomaton.of(pattern) ?? []),
    ...(refuser ? [refuser] : []),
  ];
  const alphabet = alphabetOf(automata, [...matching, notMatching].join());
  const queue = [{ text: "", length: 0, places: automata.map(({ start }) => start) }];
  const seen = new Set<string>();
  let work = 0;
  for (const { text, length, places } of queue) {
    const fits = automata.every(
      (each, index) => each.matchesAt(places[index] ?? [], length === 0) !== (each === refuser),
    );
    if (fits && length >= least && length <= most) return [text];
    for (const character of length < most ? alphabet : []) {
      const next = automata.map((each, index) => each.after(places[index] ?? [], character));
      if ((work += 1 + next.flat().length) > diffLimits.patternSteps) return undefined;
      const key = `${Math.min(length + 1, least)} ${next.join(" ")}`;
      if (!seen.has(key)) queue.push({ text: text + character, length: length + 1, places: next });
      seen.add(key);
    }
  }
  return [];
}

/** One character for each kind that the patterns tell apart. A range ends at a character that a pattern names. */
function alphabetOf(automata: PatternAutomaton[], source: string): string[] {
  const escaped = [...source.matchAll(/\\(?:u\{([\da-f]{1,6})\}|u([\da-f]{4})|x([\da-f]{2}))/gi)];
  const named = [
    ...Array.from(source, (character) => character.codePointAt(0) ?? 0),
    ...escaped.map(([, long, usual, short]) => parseInt(long ?? usual ?? short ?? "", 16)),
  ];
  const near = named
    .flatMap((code) => (code < 127 ? [] : [code - 1, code, code + 1]))
    .filter((code) => code <= 0x10ffff);
  const tests = automata.flatMap(({ characters }) => [...characters.values()]);
  const byKind = new Map<string, string>();
  for (const character of [...usualCharacters, ...near.map((code) => String.fromCodePoint(code))]) {
    const kind = tests.map((test) => Number(test.test(character))).join("");
    if (!byKind.has(kind)) byKind.set(kind, character);
  }
  return [...byKind.values()];
}
