import { once } from "node:events";
import { type IncomingMessage, request, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { createParser } from "eventsource-parser";
import { serve } from "./servers.js";

export interface Frame {
  event?: string;
  id?: string;
  data: any;
}

export interface Call {
  method: string;
  url: string;
  headers: IncomingMessage["headers"];
  body: string;
}

export interface StreamInfo {
  isResumed: boolean;
  cookie: string;
  /** The proxy's own address. */
  origin: string;
  /** The frames that came from the mock before this one. */
  earlier: Frame[];
}

/** How a proxy's behaviour departs from that of the mock behind it. */
export interface Twist {
  /** May edit the call, or answer it and return true. */
  call?(call: Call, response: ServerResponse): unknown;
  status?(status: number): number;
  reply?(body: string, call: Call): string;
  /** The frames to send in place of one. */
  frame?(frame: Frame, stream: StreamInfo): Frame[];
  write?(frame: Frame, response: ServerResponse): void;
  /** The milliseconds by which everything on a stream is late. */
  delay?: number;
}

function formatFrame({ event, id, data }: Frame): string {
  return `event: ${event}\n${id === undefined ? "" : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;
}

export function startProxy(target: string, twist: Twist): Promise<string> {
  return serve((incoming, response) => void relay(target, twist, incoming, response).catch(() => response.destroy()));
}

async function relay(target: string, twist: Twist, incoming: IncomingMessage, response: ServerResponse): Promise<void> {
  const call = {
    method: incoming.method!,
    url: incoming.url!,
    headers: { ...incoming.headers },
    body: await text(incoming),
  };
  const cookie = call.headers["last-event-id"];
  const stream = { cookie: String(cookie), isResumed: cookie !== undefined, origin: `http://${call.headers.host}` };
  if (twist.call?.(call, response) === true) return;
  const outgoing = request(target + call.url, { method: call.method, headers: call.headers });
  outgoing.on("error", () => response.destroy()).end(call.body);
  const [answer] = (await once(outgoing, "response")) as [IncomingMessage];
  const contentType = answer.headers["content-type"] ?? "";
  response.writeHead(
    twist.status?.(answer.statusCode!) ?? answer.statusCode!,
    answer.headers.location
      ? { "content-type": contentType, location: answer.headers.location }
      : { "content-type": contentType },
  );
  if (!contentType.startsWith("text/event-stream")) {
    const body = await text(answer);
    return void response.end(twist.reply?.(body, call) ?? body);
  }

  response.on("close", () => outgoing.destroy());
  const deliver = (send: () => unknown): unknown => (twist.delay ? setTimeout(send, twist.delay) : send());
  const earlier: Frame[] = [];
  const parser = createParser({
    onEvent({ event, id, data }) {
      const frame = { event, id, data: JSON.parse(data) };
      for (const each of twist.frame?.(structuredClone(frame), { ...stream, earlier }) ?? [frame]) {
        deliver(() => (twist.write ? twist.write(each, response) : response.write(formatFrame(each))));
      }
      earlier.push(frame);
    },
  });
  for await (const chunk of answer.setEncoding("utf8")) parser.feed(chunk);
  deliver(() => response.end());
}

export const drop = (when: (frame: Frame, stream: StreamInfo) => unknown): Twist => ({
  frame: (frame, stream) => (when(frame, stream) ? [] : [frame]),
});

/** Edits the entries with the given `syncOp`, or all of them. */
export const edit = (op: string | undefined, change: (frame: Frame, stream: StreamInfo) => unknown): Twist => ({
  frame(frame, stream) {
    if (frame.event === "entry" && (op === undefined || frame.data.syncOp === op)) change(frame, stream);
    return [frame];
  },
});

export const isReady = ({ event }: Frame): boolean => event === "ready";

export const isCatchingUp = ({ isResumed, earlier }: StreamInfo): boolean => isResumed && !earlier.some(isReady);

export const isAddOfRename = ({ data }: Frame, { earlier }: StreamInfo): boolean =>
  data.syncOp === "add" &&
  earlier.at(-1)?.data.syncOp === "delete" &&
  earlier.at(-1)?.data.entryUUID === data.entryUUID;
