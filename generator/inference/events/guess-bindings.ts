import { choicesOf } from "../../../common/contract/record-fields.js";
import { plainName, wordsInName } from "../../../common/contract/words.js";
import {
  type ChangeBinding,
  type ChangeKind,
  changeKinds,
  type Channel,
  type Message,
  type ValueSource,
} from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { type NamedSchemas, refTo } from "../../../runtime/contract/schema.js";
import { groupBy } from "../../model/look-ups.js";
import { segmentOf } from "../conventions/routes.js";
import type { RecordView } from "../rules/record-view.js";
import { kindsIn, tellsOfChange, valueNamed } from "./event-names.js";
import { type Occasion, occasionIn } from "./occasions.js";
import { Payload, type Tag } from "./payload.js";
import { Sources } from "./sources.js";
import type { Subject, Subjects } from "./subject.js";

export interface GuessedBinding {
  binding: ChangeBinding;
  reason: string;
  /** Whether a name says that the change has happened. */
  isPast: boolean;
  /** Whether anything but its shape says that it is an event. */
  isEvent: boolean;
}

/** What `x-livespec` has settled. */
export interface Given {
  view?: RecordView;
  record?: string;
  on?: string[];
}

const pastTense: Record<ChangeKind, string> = {
  create: "created",
  update: "updated",
  delete: "deleted",
  rename: "renamed",
};

export function guessBindings(
  channel: Channel,
  message: Message,
  subjects: Subjects,
  schemas: NamedSchemas,
  given: Given = {},
): GuessedBinding[] {
  const guesses = Payload.formsOf(refTo(message.schemaName), message.headers, schemas).flatMap((payload) => {
    const tag = payload.tag && ownPart(payload.tag, message, subjects, schemas);
    // The values of a `type` that is the record's own tell of no change.
    const tells = tag && (tag.values.length === 1 || tag.values.some((each) => kindsIn(each) ?? /ed$/i.test(each)));
    return (tells ? tag.values : [undefined]).flatMap((value) => {
      const ownNames = [value, payload.schemaName, message.event, message.id].filter((each) => each !== undefined);
      // That a schema is a webhook's does not make it tell of the collection `/webhooks`.
      const schemaName = channel.webhook ? message.schemaName.replace("Webhook", "") : message.schemaName;
      const otherNames = [channel.address, schemaName, channel.name];
      const names = [...ownNames, ...otherNames];
      const subject = subjectOf(payload, subjects, given, () =>
        subjects.find(payload, ownNames, otherNames, channel.address),
      );
      const isSeveral = (tag?.values.length ?? 0) > 1 && value !== undefined;
      if (!subject || (isSeveral && isAboutOther(value, subject.view, subjects))) return [];
      const named = (isSeveral ? [value] : names.slice(0, -1))
        .map((name) => occasionIn(name, subject.view))
        .find(Boolean);
      const occasion =
        named ??
        (isSeveral
          ? /^changed?$/i.test(wordsInName(value).at(-1) ?? "")
            ? anyUpdate
            : undefined
          : usualOccasion(channel, payload, subject, schemas));
      const on =
        given.on && (!isSeveral || !occasion)
          ? given.on
          : (occasion?.on.filter((each) => given.on?.includes(each) ?? true) ?? []);
      if (on.length === 0 || (isSeveral && !occasion)) return [];
      const binding = bindingOf(channel, message, payload, subject, subjects, {
        on,
        when: given.on ? undefined : occasion?.when,
      });
      if (tag && (tells || tag.values.length === 0) && !isRecords(tag, subject))
        binding.kinds = Object.fromEntries(
          [tag.place, ...(tag.twins ?? [])].map((place) => [
            place,
            kindValues(on, tag, value, named && message, subject),
          ]),
        );
      const isEvent =
        named !== undefined ||
        tells === true ||
        names.some((name) =>
          /event|change|feed|stream|watch|updates|subscri|notif/i.test(name.replace(/(Stream|Lines)(Message)?$/, "")),
        );
      return { binding, reason: subject.reason, isPast: occasion?.isPast ?? false, isEvent };
    });
  });
  return [
    ...groupBy(guesses, ({ binding: { on, kinds, ...rest } }) =>
      JSON.stringify([rest, Object.keys(kinds ?? {}), on.every(isKind) || on]),
    ).values(),
  ].flatMap(merged);
}

const anyUpdate: Occasion = { on: ["update"], isPast: true };
const isKind = (name: string): name is ChangeKind => (changeKinds as readonly string[]).includes(name);

/** Where `OrderCreated` and `OrderDeleted` share an envelope, each has only its own value of the envelope's `type`. */
function ownPart(tag: Tag, { event }: Message, { messages }: Subjects, schemas: NamedSchemas): Tag | undefined {
  const own = valueNamed(event, tag.values);
  if (tag.values.length < 2 || (own === undefined && !tellsOfChange(event))) return tag;
  const hasSameTag = ({ schemaName, headers }: Message): boolean =>
    Payload.formsOf(refTo(schemaName), headers, schemas).some((form) => form.tag?.values.join() === tag.values.join());
  const named = new Set<string>();
  const isShared = messages.some((other) => {
    const value = valueNamed(other.event, tag.values);
    return value !== undefined && !named.has(value) && hasSameTag(other) && named.add(value).size > 1;
  });
  if (!isShared) return tag;
  return own === undefined ? undefined : { ...tag, values: [own] };
}

function subjectOf(
  payload: Payload,
  subjects: Subjects,
  { view, record }: Given,
  guess: () => Subject | undefined,
): Subject | undefined {
  const stated = view && { view, ...subjects.bestPlace(payload, view), reason: "x-livespec says so" };
  const subject = stated ? { ...stated, isWhole: stated.fit >= 2 } : guess();
  const place = payload.places.find(({ pointer }) => pointer === record);
  return subject && place ? { ...subject, place, isWhole: true } : subject;
}

/** Among `order.created` and `invoice.created`, the second is not about an order, even where there are no invoices. */
function isAboutOther(value: string, view: RecordView, subjects: Subjects): boolean {
  const words = wordsInName(value);
  const nouns = words
    .slice(0, -1)
    .filter((word) => !/^(event|type|change|action|status|op)$/.test(word) && !view.fields.named(word));
  return nouns.length > 0 && !subjects.isNamedIn(value, view);
}

function isRecords({ place, name, values }: Tag, { view, place: recordPlace }: Subject): boolean {
  return (
    values.length === 0 &&
    place.replace(/\/[^/]*$/, "") === recordPlace?.pointer &&
    view.fields.named(name) !== undefined
  );
}

/** A delete is told only where a reader can tell it from a change, or has to ask anyway. */
function usualOccasion(channel: Channel, payload: Payload, subject: Subject, schemas: NamedSchemas): Occasion {
  const { tag } = payload;
  const hasKind =
    (tag?.values.length === 0 && !isRecords(tag, subject)) ||
    parameterNames(channel.address).some((name) => kindsOfParameter(name, channel, schemas));
  const isOnlyIds =
    !subject.isWhole && !payload.places.some(({ name }) => !name.endsWith("id") && subject.view.fields.named(name));
  return { on: hasKind || isOnlyIds ? ["create", "update", "delete"] : ["create", "update"], isPast: false };
}

function kindValues(
  on: string[],
  tag: Tag,
  value: string | undefined,
  namesake: Message | undefined,
  { view }: Subject,
): Partial<Record<ChangeKind, string>> {
  const noun = segmentOf(view.collection.path).replace(/ies$/, "y").replace(/s$/, "");
  const valueOf = (kind: ChangeKind): string => {
    const [, start = "", verb = ""] = /^(.*?)([A-Z]?[a-z]+|[A-Z]+)$/.exec(tag.example ?? "") ?? [];
    const told = kindsIn(verb);
    if (tag.example !== undefined && (namesake ?? told?.kinds.includes(kind))) return tag.example;
    const word: string = told && !told.isPast ? kind : pastTense[kind];
    if (told)
      return (
        start +
        (verb === verb.toUpperCase()
          ? word.toUpperCase()
          : verb === verb.toLowerCase()
            ? word
            : word.replace(/^./, (first) => first.toUpperCase()))
      );
    if (namesake && namesake.event !== "message" && kindsIn(namesake.event)) return namesake.event;
    return /type|event|topic/.test(tag.name) ? `${noun}.${word}` : word;
  };
  return Object.fromEntries(
    on.map((each) => (isKind(each) ? each : "update")).map((kind) => [kind, value ?? valueOf(kind)]),
  );
}

/** For `orders/{action}`. */
function kindsOfParameter(
  name: string,
  { parameters }: Channel,
  schemas: NamedSchemas,
): Partial<Record<ChangeKind, string>> | undefined {
  const listed = choicesOf(parameters?.[name] ?? true, schemas).map(String);
  const values =
    listed.length === 0 && /^(event|action|verb|op|operation|change)(type|name)?$/.test(plainName(name))
      ? Object.values(pastTense)
      : listed;
  const pairs = values.flatMap((value) => (kindsIn(value)?.kinds ?? []).map((kind) => [kind, value] as const));
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

function bindingOf(
  channel: Channel,
  message: Message,
  payload: Payload,
  subject: Subject,
  subjects: Subjects,
  occasion: Pick<ChangeBinding, "on" | "when">,
): ChangeBinding {
  const { view, place } = subject;
  const { collection, schemas } = view;
  const sources = new Sources(
    view,
    subjects.views.find((each) => each.collection.path === collection.parent),
  );
  const some = <T>(entries: (readonly [string, T | undefined])[]): Record<string, T> | undefined => {
    const known = entries.filter((entry): entry is [string, T] => entry[1] !== undefined);
    return known.length > 0 ? Object.fromEntries(known) : undefined;
  };
  const parameters = parameterNames(channel.address).filter((name) => channel.parameterPlaces?.[name] === undefined);
  const [changed] = Object.keys(occasion.when ?? {});
  // The payload of `orders/{id}/status` may be the bare status, and any other that is plain is the id.
  const bare: ValueSource = changed === undefined ? "id" : `record.${changed}`;
  const keyField = payload.fieldsAt({ schema: message.key ?? true }).top[0];
  return {
    collection: collection.path,
    ...occasion,
    record: place?.pointer,
    fields: payload.isBare ? { "": bare } : some(Object.entries(sources.ofFields(payload, subject))),
    parameters: some(
      parameters.map(
        (name) =>
          [name, sources.ofParameter(name, channel.address) ?? kindsOfParameter(name, channel, schemas)] as const,
      ),
    ),
    headers: some(
      payload.headers
        .filter(({ path }) => path !== payload.tag?.place)
        .map((field) => [field.path, sources.ofHeader(field)] as const),
    ),
    key: keyField && sources.ofHeader(keyField),
  };
}

/** Bindings that differ only in their kinds of change, as one. A kind that two of them have stays with the first. */
function merged([first, ...others]: GuessedBinding[]): GuessedBinding[] {
  if (!first) return [];
  for (const { binding, isPast, isEvent } of others) {
    first.binding.on = [...new Set([...first.binding.on, ...binding.on])];
    for (const [place, values] of Object.entries(first.binding.kinds ?? {}))
      Object.assign(values, { ...binding.kinds?.[place], ...values });
    Object.assign(first, { isPast: first.isPast || isPast, isEvent: first.isEvent || isEvent });
  }
  return [first];
}
