import { didYouMean } from "../../../common/input/did-you-mean.js";
import type { ChangeBinding, Channel, Contract, Operation } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";
import { allChannelsOf, sentMessagesOf } from "../../../runtime/contract/messages.js";
import { Findings } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { guessFilters } from "../rules/filters.js";
import { optionsOf } from "../rules/parameters.js";
import { RecordView } from "../rules/record-view.js";
import { readFilter } from "../stated-values.js";
import { addRegistration } from "./add-registration.js";
import { addResuming } from "./add-resuming.js";
import { addWatches } from "./add-watches.js";
import { guessBindings } from "./guess-bindings.js";
import { bindingKeys, readBindings } from "./read-binding.js";
import { Subjects } from "./subject.js";

type Parts = Pick<Contract, "operations" | "collections" | "channels" | "webhooks" | "schemas">;

/** Ties each message that tells of a change to its collection, in place. */
export function inferEvents(parts: Parts, reading: Reading): void {
  const { operations, collections, schemas } = parts;
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  const views = collections.map((collection) => new RecordView(collection, byName, schemas));
  addWatches(views, parts.channels, reading);
  const channels = allChannelsOf(parts);
  const subjects = new Subjects(
    views,
    channels.flatMap(({ messages }) => messages),
  );
  for (const channel of channels) {
    const operation = byName.get(channel.stream?.operation ?? "");
    const sent = sentMessagesOf(channel, channels);
    for (const message of channel.messages.filter(({ bindings }) => !bindings)) {
      const findings = findingsOf(`${channel.name} ${channel.messages.indexOf(message)}`, operation, reading);
      const stated = findings.attempt(() => statedBindings(findings, { channel, message, subjects, schemas }));
      const isAnswer = operation && (operation.method !== "GET" || (channel.stream?.askedBy && !channel.stream.watch));
      const guesses = ((stated ?? isAnswer) ? [] : guessBindings(channel, message, subjects, schemas)).filter(
        // Lines of records may be an export, and what a client sends may be a command.
        ({ isPast, isEvent }) =>
          (sent.includes(message) || isPast) && (isEvent || !channel.stream?.lineTypes || channel.stream.watch),
      );
      const bindings = stated ?? guesses.map(({ binding }) => binding);
      if (bindings.length === 0 || (!stated && tellsOfOwnCreation(channel, bindings, parts))) continue;
      message.bindings = bindings;
      if (stated ?? guesses.every(({ isPast }) => isPast)) message.boundBy = stated ? "statement" : "name";
      const reason = stated ? "x-livespec says so, or it follows from that" : (guesses[0]?.reason ?? "");
      const [only] = bindings.length === 1 ? bindings : [];
      if (!only) findings.note(["bindings"], { value: JSON.parse(JSON.stringify(bindings)), reason });
      for (const key of bindingKeys)
        if (only?.[key] !== undefined)
          findings.note([key], { value: only[key], reason: key === "collection" ? reason : (reasons[key] ?? "") });
      const [place] = findings.holders;
      if (!stated && !sent.includes(message) && place)
        reading.documents.warn(
          place,
          `the application receives ${message.event}, but it tells of a change, so the mock sends it too. In AsyncAPI 2, "subscribe" is what the application sends.`,
          "swapped",
        );
    }
    if (operation) addFilters(operation, channel, subjects, reading);
    if (operation) addResuming(channel, operation, reading);
    addRegistration(channel, subjects.views, reading);
  }
}

/** Such a callback is sent once anyway. Unbound, it keeps its example, and its place among the operation's others. */
function tellsOfOwnCreation({ webhook }: Channel, bindings: ChangeBinding[], { collections }: Parts): boolean {
  const name = webhook?.operation;
  if (name === undefined) return false;
  const own = collections.find(
    ({ operations, others }) => operations.create === name || others?.[name]?.role === "create",
  );
  return bindings.every(({ collection, on }) => collection === own?.path && on.join() === "create");
}

const reasons: Partial<Record<string, string>> = {
  on: "its names and its payload tell of these",
  when: "its name has that state or field",
  record: "the record's fields are there",
  kinds: "that field tells the kind of change",
};

/** The `x-livespec` of a stream that only OpenAPI describes is on its response. */
function findingsOf(
  key: string,
  operation: Operation | undefined,
  { findings, openapi, documents }: Reading,
): Findings {
  let own = findings.messages.get(key);
  if (own) return own;
  const responses = operation && findings.ofOperation(operation).holders[0]?.get("responses");
  const status = Object.entries(operation?.responses ?? {}).find(
    ([, each]) => operation && each === successOf(operation).response,
  )?.[0];
  own = new Findings(
    responses && status !== undefined ? [openapi.deref(responses.get(status))] : [],
    documents.problems,
  );
  findings.messages.set(key, own);
  return own;
}

function statedBindings(
  findings: Findings,
  context: Parameters<typeof readBindings>[2],
): ReturnType<typeof readBindings> | undefined {
  const { channel, message } = context;
  const byEvent = findings.stated(["events"]);
  const known = channel.messages.map(({ event }) => event);
  for (const [name, cursor] of byEvent?.entries() ?? [])
    if (!known.includes(name)) cursor.failAtKey(`"${name}" is not an event of this stream.${didYouMean(name, known)}`);
  findings.stated(["events", message.event])?.allowKeys(bindingKeys);
  const several = findings.stated(["bindings"])?.items();
  if (several)
    return several.flatMap(
      (each) => (
        each.allowKeys(bindingKeys),
        readBindings((key) => (each.get(key).exists ? each.get(key) : undefined), each, context)
      ),
    );
  const at = (key: string): ReturnType<Findings["stated"]> =>
    findings.stated(["events", message.event, key]) ?? findings.stated([key]);
  const [first] = bindingKeys.flatMap((key) => at(key) ?? []);
  return first && readBindings(at, first, context);
}

/** `?customerId=7` on a feed selects as it does on a listing. */
function addFilters(operation: Operation, { messages }: Channel, { views }: Subjects, { findings }: Reading): void {
  const [path, ...others] = new Set(
    messages.flatMap(({ bindings = [] }) => bindings.map(({ collection }) => collection)),
  );
  const view = others.length === 0 ? views.find(({ collection }) => collection.path === path) : undefined;
  const own = findings.ofOperation(operation);
  if (!view || own.wasAskedFor("filters")) return;
  const options = optionsOf(operation, view.schemas).filter(
    ({ name }) => !/^(since|after|from|types?|events?)$/i.test(name),
  );
  operation.filters = own.decideEach(["filters"], guessFilters(options, view), (stated) => readFilter(stated, view));
}
