import type { IncomingMessage } from "node:http";
import type { Transform } from "node:stream";
import { LineParser } from "../../common/events/line-parser.js";
import { messagesNamed } from "../../common/events/messages-named.js";
import { type ServerEvent, SseParser } from "../../common/events/sse-parser.js";
import { messageOf, preview } from "../../runtime/base/json.js";
import type { Channel, Contract } from "../../runtime/contract/contract.js";
import { essenceOf, eventStreamType, isJsonLinesType } from "../../runtime/contract/media.js";
import type { NamedSchemas } from "../../runtime/contract/schema.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import { encodingOf, unpackerFor } from "../relay/body.js";
import type { Tap } from "../relay/pass-on.js";
import { checkMessage } from "./check-message.js";
import { type Finding, finding, unchecked } from "./finding.js";

/** Takes a finding about a stream, and says whether the stream must stop there. */
export type StreamJudge = (found: Finding) => boolean;

const isSse = ({ headers }: IncomingMessage): boolean => essenceOf(headers["content-type"] ?? "") === eventStreamType;

/** Whether an answer comes event by event, whatever the contract says. */
export function isEventStream(answer: IncomingMessage): boolean {
  return isSse(answer) || isJsonLinesType(answer.headers["content-type"] ?? "");
}

/** The channel whose events a successful answer carries. */
export function channelOf(call: RoutedCall, answer: IncomingMessage, { channels }: Contract): Channel | undefined {
  const { operation, endpoint, request, query, body } = call;
  if ((answer.statusCode ?? 0) >= 300) return undefined;
  const own = channels.filter(({ stream }) => [stream?.operation, stream?.itemOperation].includes(operation.name));
  if (isEventStream(answer)) return own.find(({ stream }) => !stream?.lineTypes === isSse(answer));
  // Lines may go by the type of plain JSON, and then only the request tells.
  const asked = endpoint.streamFor(request, query, body, () => true)?.channel;
  const type = essenceOf(answer.headers["content-type"] ?? "");
  return asked?.stream?.lineTypes?.map(essenceOf).includes(type) ? asked : undefined;
}

/** Checks each event of an answer as its bytes go by. */
export function streamTap(
  answer: IncomingMessage,
  channels: Channel[],
  schemas: NamedSchemas,
  judge: StreamJudge,
): Tap {
  const parser = isSse(answer) ? new SseParser() : new LineParser();
  const messages = channels.flatMap((channel) => [...channel.messages, ...(channel.stream?.sequence ?? [])]);
  const encoding = encodingOf(answer);
  const unpacker = encoding === undefined ? undefined : unpackerFor(encoding);
  let isReadable = true;
  const giveUp = (problem: string): void => {
    if (isReadable) judge(unchecked(["response", "stream"], problem));
    isReadable = false;
    unpacker?.destroy();
  };
  const isRefused = ({ type, data }: ServerEvent): boolean => {
    if (data === "" || channels.some(({ stream }) => stream?.endMarker === data)) return false;
    const named = messagesNamed({ messages }, type);
    const found =
      named.length > 0
        ? checkMessage("response", data, named, schemas)
        : finding(["response", "message"], `response event ${preview(type)} is not declared`);
    return found !== undefined && judge(found);
  };
  /** Line by line, so that the good events before a refused one still go. */
  const scan = (chunk: Buffer): number | undefined => {
    let eventStart = 0;
    for (let start = 0, end; isReadable && start < chunk.length; start = end) {
      end = chunk.indexOf("\n", start) + 1 || chunk.length;
      let events: ServerEvent[] = [];
      try {
        events = parser.feed(chunk.subarray(start, end));
      } catch (error) {
        giveUp(`is past a limit: ${messageOf(error)}`);
      }
      if (events.some(isRefused)) return eventStart;
      if (events.length > 0) eventStart = end;
    }
    return undefined;
  };
  if (encoding !== undefined && !unpacker) giveUp(`has the encoding ${encoding}`);
  if (!unpacker) return (chunk) => Promise.resolve(scan(chunk));
  unpacker.on("error", () => giveUp(`is not valid ${String(encoding)}`));
  return unpackingTap(unpacker, scan);
}

/** Packed bytes cannot be cut between two events, so a chunk goes whole or not at all. */
function unpackingTap(unpacker: Transform, scan: (chunk: Buffer) => number | undefined): Tap {
  let allowed: 0 | undefined;
  let wake = (): void => undefined;
  unpacker.on("data", (plain: Buffer) => (allowed ??= scan(plain) === undefined ? undefined : 0));
  unpacker.on("close", () => wake());
  return (chunk) =>
    new Promise((resolve) => {
      wake = () => resolve(allowed);
      if (unpacker.destroyed) wake();
      else unpacker.write(chunk, wake);
    });
}
