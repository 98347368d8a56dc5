import { getOwn } from "../../../../runtime/base/json.js";
import { type Channel, type Operation, samplesHeader } from "../../../../runtime/contract/contract.js";
import type { StreamEvent } from "../../../../runtime/contract/operation-types.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { AnyOperation, AnyStreamHandler, StreamInput } from "../../../../runtime/http/handler-types.js";
import { HttpError } from "../../../../runtime/wire/http-error.js";
import { queryOf } from "../../../../runtime/wire/raw-query.js";
import type { Located } from "../../../state/directory/entry.js";
import { ItemAddress } from "../../../state/resources/address.js";
import type { EventHub } from "../../../world/events/event-hub.js";
import { interleave } from "../../../world/events/interleave.js";
import type { Outgoing } from "../../../world/events/outgoing.js";
import { generatedStream, isWholeAnswer } from "../generated-stream.js";
import { preferredLines, setDeclaredHeaders } from "../line-answers.js";
import { textOf } from "../listing/compare.js";
import { testsOf } from "../listing/filters.js";
import { preferencesOf } from "../preferences.js";
import type { Finder } from "../records/finder.js";
import { parametersOf } from "../records/kind.js";
import type { Responder } from "../responder.js";

type Input = StreamInput<AnyOperation>;

/** Serves a channel over HTTP: its changes where it is bound and live, and otherwise samples. */
export function streamHandler(
  channel: Channel,
  operation: Operation,
  hub: EventHub,
  finder: Finder,
  responder: Responder,
): AnyStreamHandler {
  const { watch } = channel.stream ?? {};
  const [bound] = channel.messages.flatMap(({ bindings = [] }) => bindings);
  const carriesChanges = bound !== undefined && (hub.isLive || watch !== undefined);
  const samples = generatedStream(channel, responder);

  /** Undefined where every record will do. */
  function matcherFor(input: Input): ((record: Located) => boolean) | undefined {
    const kind = finder.kinds.at(bound?.collection);
    const given = queryOf(input.request.url);
    const query = Object.fromEntries(Object.entries(input.query).filter(([name]) => given.has(name)));
    const tests = kind && operation.filters ? testsOf(operation.filters, query, kind.fields) : [];
    const above = watch ? parameterNames(operation.path).map((name) => String(input.path[name])) : [];
    const isBelow = (record: Located): boolean => {
      const address = finder.store.tree.addressOf(record);
      const values = address instanceof ItemAddress ? parametersOf(address.collection) : [];
      return above.every((value, index) => (values[index] ?? value) === value);
    };
    if (above.length + tests.length === 0) return undefined;
    return (record) => (above.length === 0 || isBelow(record)) && tests.every((test) => test(record.entry.attributes));
  }

  async function open(input: Input): Promise<AsyncIterable<StreamEvent>> {
    const { signal, request, setHeader } = input;
    const version = getOwn(input.query, watch?.resumeFrom ?? "");
    const isSampled = !carriesChanges && !hub.isLive;
    const cookie = isSampled ? undefined : (input.cookie ?? (version === undefined ? undefined : textOf(version)));
    const matches = matcherFor(input);
    const opened = await hub.open({
      ...{ channels: [channel], parameters: scopeOf(channel, operation, input), cookie, signal },
      ...{
        takesChanges: carriesChanges,
        replays: watch !== undefined,
        matches: watch && matches,
        onLost: () => request.disconnect(),
      },
    });
    if (isSampled) return interleave<StreamEvent>([samples(input), withoutIds(opened.messages)]);
    if (opened.isRestarted) setHeader("Livespec-Resume", "restarted");
    setHeader("Livespec-Cursor", opened.cookie);
    return watch || !matches ? opened.messages : selected(opened.messages, matches);
  }

  return (input) => {
    const status = Number(preferencesOf(input.request).code);
    if (status >= 400 && status < 600) throw new HttpError(status, `Prefer asks for the code ${status}`);
    if (bound && !carriesChanges) input.setHeader(samplesHeader, "true");
    const preferred = preferredLines(channel, operation, input, responder);
    if (channel.stream?.lineTypes) setDeclaredHeaders(operation, input, responder);
    return preferred ?? (!carriesChanges && isWholeAnswer(channel, input) ? samples(input) : open(input));
  };
}

/** The two documents may call a parameter by different names, so those of the path go by their order. */
function scopeOf({ address }: Channel, { path }: Operation, input: Input): Record<string, string> {
  const [inPath = "", search] = address.split("?");
  const [own, names] = [parameterNames(inPath).toReversed(), parameterNames(path).toReversed()];
  const inQuery = [...new URLSearchParams(search)].map(
    ([name, value]) => [parameterNames(value)[0], getOwn(input.query, name)] as const,
  );
  const pairs = [...own.map((name, index) => [name, getOwn(input.path, names[index] ?? "")] as const), ...inQuery];
  return Object.fromEntries(
    pairs.flatMap(([name, value]) => (name === undefined || value === undefined ? [] : [[name, textOf(value)]])),
  );
}

async function* selected(
  messages: AsyncIterable<Outgoing>,
  matches: (record: Located) => boolean,
): AsyncGenerator<Outgoing> {
  for await (const message of messages) if (!message.located || matches(message.located)) yield message;
}

/** Among samples, the ids are those of the samples. */
async function* withoutIds(messages: AsyncIterable<Outgoing>): AsyncGenerator<StreamEvent> {
  for await (const { event, data } of messages) yield { event, data };
}
