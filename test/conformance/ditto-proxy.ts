import { once } from "node:events";
import { type IncomingMessage, request, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { createParser } from "eventsource-parser";
import { serve } from "./servers.js";

export interface Call {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body: string;
  isChanges: boolean;
  isSearch: boolean;
  /** The query as it came, before any edit. */
  given: URLSearchParams;
  /** When it came. */
  time: number;
}

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: any;
}

/** A keep-alive has no data. */
export interface Event {
  id?: string;
  data?: any;
}

/** How a proxy's behaviour departs from that of the mock behind it. */
export interface Twist {
  /** May edit the call, or give the answer. */
  call?(call: Call): unknown;
  answer?(answer: Answer, call: Call): unknown;
  /** What to send in place of one event. A string goes out as it is. */
  event?(event: Event, call: Call): (Event | string)[];
  /** Sent when a stream opens. */
  opening?(call: Call): Promise<Event[]>;
  /** The milliseconds by which each event of a change stream is late. */
  delay?: number;
  neverEnds?: boolean;
}

export const refusal = (status: number): Answer => ({
  status,
  headers: {},
  body: { status, error: "x", message: "No." },
});

function format(event: Event | string): string {
  if (typeof event === "string") return event;
  return `data:${JSON.stringify(event.data) ?? ""}\n${event.id === undefined ? "" : `id:${event.id}\n`}\n`;
}

function send(response: ServerResponse, { status, headers, body }: Answer): void {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

/** Unlike the proxy for SubMan, it passes ETags and keep-alives on. */
export function startDittoProxy(target: string, twist: Twist): Promise<string> {
  return serve((incoming, response) => void relay(target, twist, incoming, response).catch(() => response.destroy()));
}

async function relay(target: string, twist: Twist, incoming: IncomingMessage, response: ServerResponse) {
  const url = new URL(incoming.url!, target);
  const headers = { ...incoming.headers } as Record<string, string>;
  delete headers["content-length"];
  const isSearch = url.pathname.includes("/search/");
  const call: Call = {
    ...{ method: incoming.method!, url, headers, isSearch, body: await text(incoming), time: performance.now() },
    isChanges: !isSearch && headers.accept === "text/event-stream",
    given: new URLSearchParams(url.search),
  };
  const own = (await twist.call?.(call)) as Answer | undefined;
  if (own?.status) return send(response, own);
  const outgoing = request(call.url, { method: call.method, headers });
  outgoing.on("error", () => response.destroy()).end(call.body);
  const [reply] = (await once(outgoing, "response")) as [IncomingMessage];
  const kept = Object.entries(reply.headers).filter(([name]) => ["content-type", "etag", "location"].includes(name));
  const head = { status: reply.statusCode!, headers: Object.fromEntries(kept) as Record<string, string> };
  if (!head.headers["content-type"]?.startsWith("text/event-stream")) {
    const body = await text(reply);
    const answer = { ...head, body: body === "" ? undefined : JSON.parse(body) };
    await twist.answer?.(answer, call);
    return send(response, answer);
  }

  response.on("close", () => outgoing.destroy());
  response.writeHead(head.status, head.headers).flushHeaders();
  for (const event of (await twist.opening?.(call)) ?? []) response.write(format(event));
  const parser = createParser({
    onEvent({ id, data }) {
      const event = { id, data: data === "" ? undefined : JSON.parse(data) };
      const chunk = (twist.event?.(event, call) ?? [event]).map(format).join("");
      if (twist.delay && call.isChanges) setTimeout(() => response.write(chunk), twist.delay);
      else response.write(chunk);
    },
  });
  for await (const chunk of reply.setEncoding("utf8")) parser.feed(chunk);
  if (!twist.neverEnds) response.end();
}
