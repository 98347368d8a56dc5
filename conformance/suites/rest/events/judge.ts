import { isDeepStrictEqual } from "node:util";
import { isObject, preview } from "../../../../runtime/base/json.js";
import type { DeviationDetails } from "../../../results/verdicts.js";
import { siteOf, valueOf } from "./addresses.js";
import { type Account, covers, type Due, type Match, matchesOf } from "./match.js";
import { envelopeFlaw } from "./payloads.js";
import { gistOf, type Heard, plainName, tellsOf } from "./recognise.js";
import { bindingHint, eventRules } from "./rules.js";
import type { Scene } from "./scene.js";

type Judge = (account: Account, all: Account[], scene: Scene) => DeviationDetails[];

/** How the events depart from the rules. */
export function judge(accounts: Account[], scene: Scene): DeviationDetails[] {
  const judges = [secrets, validity, scope, states, order, repeats, refusals, losses];
  return judges.flatMap((each) => accounts.flatMap((account) => each(account, accounts, scene)));
}

const nameOf = ({ ties }: Due): string =>
  [
    ...new Set(
      ties.map(({ message, channel }) =>
        message.event === "message" ? `an event on ${channel.address}` : message.event,
      ),
    ),
  ].join(" or ");

/** The dues whose event surely is the record's. */
const paired = ({ dues, events }: Account): (Due & { match: Match })[] =>
  dues.flatMap(({ match, ...due }) => (match && events.includes(match.event) ? { ...due, match } : []));

const surplus = ({ dues, events }: Account): Heard[] =>
  events.filter((event) => !dues.some(({ match }) => match?.event === event));

const losses: Judge = (account, all, { feed }) =>
  account.dues
    .filter(({ match }) => !match)
    .map((due) => {
      const { end } = account.subject.reader;
      const details = { expected: `${nameOf(due)} after ${due.write.label}`, evidence: due.write.evidence };
      if (end !== undefined) return { ...details, rule: eventRules.open, actual: end };
      const isSilent = all.every(({ events }) => events.length === 0);
      const setUp =
        feed.transport === "webhook" && isSilent ? "The server must send its webhooks to --webhook-port. " : "";
      const actual = `${isSilent ? "no event told of any write" : "it did not come"}. ${setUp}${bindingHint}`;
      return { ...details, rule: isPromised(due, account, all) ? eventRules.sent : eventRules.guessed, actual };
    });

/** Whether an event's absence is the server's fault, and not that of a guess. */
function isPromised({ write, ties }: Due, { subject, events }: Account, all: Account[]): boolean {
  if (ties.some(({ message }) => message.boundBy === "statement")) return true;
  const cameElsewhere = all
    .flatMap(paired)
    .some(
      (other) =>
        other.write.operation === write.operation &&
        ties.some(({ binding }) => binding === other.match.meaning.binding),
    );
  if (cameElsewhere) return true;
  const isNamed = ties.some(({ message, binding }) => message.boundBy === "name" || binding.kinds !== undefined);
  const others = subject.ties.filter((tie) => !ties.includes(tie) && covers(tie.binding, write));
  const hasOtherEvent = events.some((event) =>
    matchesOf(subject, { write, ties: others }, event).some(({ difference }) => !difference),
  );
  return isNamed && !hasOtherEvent && all.some((account) => account.events.length > 0);
}

const validity: Judge = (account, _, { caller }) =>
  paired(account).flatMap(({ write, match: { event, meaning } }) => {
    const flaw = meaning.flaw ?? envelopeFlaw(caller.catalog.contract, meaning, event);
    const { evidence } = write;
    const subject = `the event of ${write.label}`;
    return [
      ...(flaw === undefined
        ? []
        : [{ rule: eventRules.valid, expected: `${subject} to be as declared`, actual: flaw, evidence }]),
      ...(event.signatureFlaw === undefined
        ? []
        : [
            {
              rule: eventRules.signed,
              expected: `${subject} to be signed with the secret`,
              actual: event.signatureFlaw,
              evidence,
            },
          ]),
    ];
  });

const states: Judge = (account) =>
  paired(account).flatMap(({ write, match: { difference } }) => {
    if (!difference) return [];
    return {
      rule: eventRules.state,
      expected: `the event of ${write.label} to have ${preview(write.after[difference.field])} in ${difference.field}`,
      actual: `it has ${preview(difference.shown)}, which is from another write`,
      evidence: write.evidence,
    };
  });

/** A broker keeps no order between topics. Nor does a pairing show any order while an event has the wrong state. */
const order: Judge = (account) => {
  const dues = paired(account);
  if (dues.some(({ match }) => match.difference)) return [];
  return dues.flatMap(({ write, match: { event } }) => {
    const later = dues.find(
      (other) =>
        other.write.at > write.at && other.match.event.at < event.at && other.match.event.address === event.address,
    );
    if (!later) return [];
    const expected = `the event of ${write.label} before that of ${later.write.label}`;
    return { rule: eventRules.order, expected, actual: "it came after it", evidence: later.write.evidence };
  });
};

const repeats: Judge = (account) =>
  paired(account).flatMap(({ write, match }) => {
    const isAlike = (event: Heard): boolean => gistOf(event) === gistOf(match.event);
    const count = account.events.filter((event) => isAlike(event) && event.at >= match.event.at).length;
    // Where several writes give the very same event, any other write may give it too.
    const isShared = paired(account).filter((due) => isAlike(due.match.event)).length > 1;
    const causes = account.subject.writer.writes.filter(
      (other) =>
        other.outcome !== "refused" && (isShared || other === write || (other.at > write.at && other.isSpecial)),
    );
    const perWrite = account.dues.filter((due) => due.write === write).length;
    if (count <= causes.length * perWrite) return [];
    const expected = `the event of ${write.label} once`;
    return {
      rule: eventRules.once,
      expected,
      actual: `${preview(match.event.text)} came ${count} times`,
      evidence: write.evidence,
    };
  });

/** A server may send events of its own accord. So the other records, which had no refused write, must have had none. */
const refusals: Judge = (account, all) => {
  const { subject, dues } = account;
  const write = subject.writer.writes.find(({ outcome, isSpecial }) => outcome === "refused" && !isSpecial);
  const others = all.filter((other) => other !== account);
  const extrasOf = (each: Account): Heard[] => {
    const firstUpdate = each.dues.find((due) => due.write.kind === "update")?.match?.event;
    const isEarly = (event: Heard): boolean =>
      !firstUpdate || event.at < firstUpdate.at || gistOf(event) === gistOf(firstUpdate);
    return surplus(each).filter(
      (event) => isEarly(event) && event.meanings.some(({ binding }) => binding?.on.includes("update")),
    );
  };
  const extras = extrasOf(account);
  const event = extras.find(({ at }) => write && at > write.at);
  if (write?.kind !== "update" || !event || !dues.some((due) => due.write.kind === "update" && !due.write.isSpecial))
    return [];
  if (others.some((other) => extrasOf(other).length >= extras.length)) return [];
  const expected = `no event after the refused ${write.label}`;
  return [{ rule: eventRules.refused, expected, actual: `${preview(event.text)} came`, evidence: write.evidence }];
};

const scope: Judge = (account, all, scene) => {
  const { subject } = account;
  const { record } = subject;
  const leaks = all
    .map((other) => other.subject.reader)
    .filter((reader) => reader !== subject.reader)
    .flatMap((reader) =>
      scene
        .eventsOf(subject, reader, "surely")
        .filter(
          (event) => !scene.subjects.some((other) => other.reader === reader && tellsOf(event, other.record, true)),
        )
        .map((event) => `the reader "${reader.label}" got ${preview(event.text)}`),
    );
  const misplaced = paired(account).flatMap(({ write, match: { event, meaning } }) =>
    Object.entries(meaning.binding?.parameters ?? {}).flatMap(([name, source]) => {
      const [wanted = "", given] = [valueOf(source, siteOf(record), write.kind), event.parameters?.[name]];
      // Each broker has its own escapes for other characters.
      return given === undefined || given === wanted || !/^[a-z\d-]+$/i.test(wanted)
        ? []
        : `it came on ${event.address ?? ""}, and ${name} is ${wanted}`;
    }),
  );
  return [...leaks, ...misplaced].map((actual) => ({
    rule: eventRules.scope,
    expected: `the events of ${record.path} only at its own address`,
    actual: `${actual}. If the address means something else, correct \`parameters\` in the message's x-livespec`,
  }));
};

/** Text of this length that was made up for a write is in no event by chance. */
const unmistakable = /^w[\da-f]{12}$/;

const secrets: Judge = ({ subject, events }) =>
  subject.writer.secrets.flatMap(([field, value]) => {
    const holds = (data: unknown): boolean =>
      (isObject(data) || Array.isArray(data)) &&
      Object.entries(data).some(
        ([name, each]) => (plainName(name) === plainName(field) && isDeepStrictEqual(each, value)) || holds(each),
      );
    const event = events.find(
      ({ data, text }) =>
        holds(data) || (typeof value === "string" && unmistakable.test(value) && text.includes(value)),
    );
    return event
      ? {
          rule: eventRules.secret,
          expected: `no event with the write-only ${field}`,
          actual: `it is in ${preview(event.text)}`,
        }
      : [];
  });
