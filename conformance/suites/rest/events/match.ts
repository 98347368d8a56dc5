import { isDeepStrictEqual } from "node:util";
import { valueAt } from "../../../../common/contract/field-path.js";
import { getOwn } from "../../../../runtime/base/json.js";
import { textOf } from "../../../../runtime/brokers/connection.js";
import type { ChangeBinding } from "../../../../runtime/contract/contract.js";
import { siteOf, sourcesOf, valueOf } from "./addresses.js";
import type { Tie } from "./feeds.js";
import { fieldIn, type Heard, type Meaning } from "./recognise.js";
import type { Scene, Subject } from "./scene.js";
import type { Write } from "./writer.js";

/** An event that a write must give on one channel. Any of `ties` will do. */
export interface Due {
  write: Write;
  ties: Tie[];
  match?: Match;
}

export interface Match {
  event: Heard;
  meaning: Meaning;
  /** A field that the event shows with another value than the write left. */
  difference: { field: string; shown: unknown } | undefined;
}

/** A record's writes, set against the events that tell of it. */
export interface Account {
  subject: Subject;
  dues: Due[];
  /** The events that surely tell of it. */
  events: Heard[];
}

/** Which events may be paired with a write, and on what terms. */
type Round = [events: Heard[], isGood: (match: Match) => boolean];

export function accountOf(scene: Scene, subject: Subject): Account {
  const events = scene.eventsOf(subject, subject.reader, "surely");
  const doubtful = scene.eventsOf(subject, subject.reader, "maybe");
  const isRight = ({ difference, meaning }: Match): boolean => !difference && meaning.flaw === undefined;
  const any: Round = [events, () => true];
  // The kindest reading comes first, so that a finding never rests on a poor pairing.
  const byState = pair(subject, [
    [events, isRight],
    [events, ({ difference }) => !difference],
    [doubtful, isRight],
    any,
  ]);
  // Where each event shows the state of the write before, only their order pairs them all.
  const byOrder = pair(subject, [any]);
  const count = (dues: Due[]): number => dues.filter(({ match }) => match).length;
  return { subject, dues: count(byOrder) > count(byState) ? byOrder : byState, events };
}

function pair(subject: Subject, rounds: Round[]): Due[] {
  const dues = subject.writer.writes.flatMap((write) => duesOf(subject, write));
  const taken = new Set<Heard>();
  for (const [events, isGood] of rounds) {
    // A broker keeps no order between topics.
    const last = new Map<string | undefined, number>();
    for (const due of dues) {
      const free = due.match ? [] : events.filter((event) => !taken.has(event));
      const fitting = free.flatMap((event) => matchesOf(subject, due, event)).filter(isGood);
      due.match ??= fitting.find(({ event }) => event.at > (last.get(event.address) ?? 0)) ?? fitting[0];
      if (!due.match) continue;
      taken.add(due.match.event);
      last.set(due.match.event.address, due.match.event.at);
    }
  }
  return dues;
}

/** The last event must be the right one, or it may be an extra one with more still to come. */
export function isSettled({ subject, dues: all }: Account, since: number): boolean {
  const dues = all.filter(({ write }) => write.at > since);
  return subject.reader.end !== undefined || (dues.every(({ match }) => match) && !dues.at(-1)?.match?.difference);
}

/** Whether a binding has an event for a write. */
export function covers({ on, when = {} }: ChangeBinding, { operation, kind, before, after }: Write): boolean {
  const brings = ([field, wanted]: [string, unknown]): boolean => {
    const value = valueAt(after, field);
    return !isDeepStrictEqual(value, valueAt(before, field)) && (wanted === null || isDeepStrictEqual(value, wanted));
  };
  return (
    on.includes(operation.name) || (on.includes(kind) && (kind !== "update" || Object.entries(when).every(brings)))
  );
}

function duesOf({ ties, record, reader, since }: Subject, write: Write): Due[] {
  // An action that is meant to change no field still has its event.
  const other = getOwn(record.origin.collection.others ?? {}, write.operation.name);
  const isIdle =
    write.kind === "update" && isDeepStrictEqual(write.before, write.after) && (!other || other.sets !== undefined);
  if (write.outcome !== "accepted" || write.at < since || isIdle) return [];
  const isHere = (tie: Tie): boolean =>
    Object.entries(sourcesOf(tie)).every(([name, source]) => {
      const value = valueOf(source, siteOf(record), write.kind);
      return value !== undefined && value === (getOwn(reader.parameters, name) ?? value);
    });
  const covering = ties.filter((tie) => covers(tie.binding, write) && isHere(tie));
  const isSpecific = ({ binding }: Tie): boolean =>
    binding.when !== undefined || binding.on.includes(write.operation.name);
  const wanted = write.isSpecial ? covering.filter(isSpecific) : covering;
  return [...new Set(wanted.map(({ channel }) => channel))].map((channel) => ({
    write,
    ties: wanted.filter((tie) => tie.channel === channel),
  }));
}

export function matchesOf(subject: Subject, { write, ties }: Due, event: Heard): Match[] {
  if (event.at < write.at) return [];
  return event.meanings.flatMap((meaning) => {
    const tie = ties.find(({ binding }) => binding === meaning.binding);
    if (!tie || meaning.kinds?.includes(write.kind) === false) return [];
    return { event, meaning, difference: differenceOf(subject, write, event, tie.binding) };
  });
}

/** Only a value that the record had at another time counts. Any other may be of a field that merely has the same name. */
function differenceOf({ writer }: Subject, write: Write, event: Heard, binding: ChangeBinding): Match["difference"] {
  for (const field of new Set(writer.writes.flatMap(({ held }) => Object.keys(held)))) {
    const shown = fieldIn(event, binding, field);
    const isShownBy = ({ held }: Write): boolean => Object.hasOwn(held, field) && textOf(held[field]) === textOf(shown);
    const isKnown = Object.hasOwn(write.held, field) || write.after[field] === undefined;
    if (shown !== undefined && isKnown && !isShownBy(write) && writer.writes.some(isShownBy)) return { field, shown };
  }
  return undefined;
}
