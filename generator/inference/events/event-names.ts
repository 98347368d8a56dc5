import { nounOf, wordsInName } from "../../../common/contract/words.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { ChangeKind, Channel } from "../../../runtime/contract/contract.js";
import { nameOfSchema } from "../conventions/likeness.js";
import { segmentOf } from "../conventions/routes.js";
import type { RecordView } from "../rules/record-view.js";

/** Each noun that a name may hold, of one word or of up to three: `line_item` in `LineItemAdded`. */
export function nounsIn(name: string): string[] {
  const words = wordsInName(name.replace(/\{[^{}]*\}/g, " "));
  return words.flatMap((_, start) => [1, 2, 3].map((length) => nounOf(words.slice(start, start + length).join(""))));
}

/** An answer that comes in pieces is no event. */
export function nounsInEvents({ address, messages, stream, actions }: Channel): string[] {
  const names = messages.flatMap(({ event, schemaName }) => [event, schemaName]);
  return stream?.askedBy || (stream && actions.length === 0 && !/event|change|feed/i.test(address))
    ? []
    : [address, ...names].flatMap(nounsIn);
}

const verbs: [ChangeKind[], past: RegExp, present: RegExp][] = [
  [
    ["create"],
    /^(created|added|inserted|registered|signedup|placed|posted|submitted|new)$/,
    /^(create|add|insert|creation|signup|post|c)$/,
  ],
  [["update"], /^(updated|modified|edited|patched|replaced)$/, /^(update|modify|edit|patch|replace|put|u)$/],
  [["delete"], /^(deleted|removed|destroyed|purged)$/, /^(delete|remove|destroy|deletion|d)$/],
  [["rename"], /^(renamed|moved)$/, /^(rename|move)$/],
  [["create", "update"], /^(upserted|saved)$/, /^(upsert|save|set)$/],
];

export interface Telling {
  kinds: ChangeKind[];
  /** Whether it says that the change has happened, and so is no command. */
  isPast: boolean;
}

/** The kinds of change that a name's verb tells of. A short word such as `c` or `post` counts only as the whole name. */
export function kindsIn(name: string): Telling | undefined {
  const words = wordsInName(
    name
      .replace(/\{[^{}]*\}/g, " ")
      .replace(/sign(ed)?[\W_]?up/gi, (all) => all.replace(/[\W_]/g, "").replace(/up$/i, "up")),
  );
  for (const isPast of [true, false]) {
    const usable = words.filter((word) => words.length === 1 || !/^(c|u|d|post|put|set)$/.test(word));
    const kinds = verbs.flatMap(([each, past, present]) =>
      usable.some((word) => (isPast ? past : present).test(word)) ? each : [],
    );
    if (kinds.length > 0) return { kinds: [...new Set(kinds)], isPast };
  }
  return undefined;
}

/** The words of a name that tell of something that has happened, and that are none of the usual verbs. */
export function happeningsIn(name: string): string[] {
  const isNeutral =
    /^(changed|received|published|streamed|emitted|feed|embed|speed|shared|detailed|extended|nested|tagged|streaming|ping|thing|string|booking|listing|setting|meeting|building|rating|reading|billing|shipping|tracking)$/;
  return wordsInName(name.replace(/\{[^{}]*\}/g, " ")).filter(
    (word) => /(ed|ing)$|^(paid|sent|lost|won|done)$/.test(word) && !isNeutral.test(word),
  );
}

export const tellsOfChange = (name: string): boolean => kindsIn(name) !== undefined || happeningsIn(name).length > 0;

/** The value of an enum that says what a name says: `shop.order.created` or `CREATED`, for `OrderCreatedEvent`. */
export function valueNamed(name: string, values: string[]): string | undefined {
  const wordsOf = (text: string): string[] =>
    wordsInName(text)
      .filter((word) => !/^(on|event|message|webhook)$/.test(word))
      .map(nounOf);
  const own = wordsOf(name);
  const alike = values.flatMap((value) => {
    const words = wordsOf(value);
    const isAlike = own.every((word) => words.includes(word)) || words.every((word) => own.includes(word));
    return isAlike && words.length > 0 ? { value, distance: Math.abs(words.length - own.length) } : [];
  });
  // `Order` alone fits each value that is about an order.
  if (own.length === 0 || (alike.length > 1 && !tellsOfChange(name))) return undefined;
  return alike.sort((a, b) => a.distance - b.distance)[0]?.value;
}

/** What the contract calls a collection's records: by its path, and by their schema. */
export const nounsOf = memoizeByObject(({ collection }: RecordView): string[] =>
  [segmentOf(collection.path), nameOfSchema(collection.shape ?? collection.record) ?? ""].map(nounOf).filter(Boolean),
);
