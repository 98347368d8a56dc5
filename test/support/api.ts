import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { createParser } from "eventsource-parser";
import { expect, onTestFinished } from "vitest";

export interface WireEvent {
  event: string;
  id?: string;
  data: any;
}

/** A plain HTTP client that sends paths exactly as they are written. */
export function apiAt(url: string) {
  const { hostname, port, pathname } = new URL(url);
  async function open(method: string, path: string, body?: unknown, headers: Record<string, string> = {}) {
    const payload =
      body === undefined || typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const type = payload === undefined ? {} : { "content-type": "application/json" };
    const target = { host: hostname, port, path: pathname.replace(/\/$/, "") + path };
    const outgoing = request({ ...target, method, headers: { ...type, ...headers } }).end(payload);
    const [response] = await once(outgoing, "response");
    return response as IncomingMessage;
  }

  async function send(method: string, path: string, body?: unknown, headers?: Record<string, string>) {
    const response = await open(method, path, body, headers);
    const text = Buffer.concat(await response.toArray()).toString();
    const isJson = response.headers["content-type"]?.includes("json") && text !== "";
    return { status: response.statusCode, headers: response.headers, body: (isJson ? JSON.parse(text) : text) as any };
  }

  async function subscribe(path: string, cookie?: string, headers: Record<string, string> = {}) {
    const resume: Record<string, string> = cookie === undefined ? {} : { "last-event-id": cookie };
    return eventsOf(
      await open("GET", `${path}${path.includes("?") ? "&" : "?"}subscribe=1`, undefined, { ...resume, ...headers }),
    );
  }

  return {
    url,
    open,
    send,
    subscribe,
    get: (path: string, headers?: Record<string, string>) => send("GET", path, undefined, headers),
    post: (path: string, body?: unknown) => send("POST", path, body),
    put: (path: string, body?: unknown) => send("PUT", path, body),
    patch: (path: string, body?: unknown) => send("PATCH", path, body),
    delete: (path: string) => send("DELETE", path),
    rename: (path: string, id: string) => send("POST", "/rename", { url: path, id }),
    ids: async (path: string): Promise<string[]> => (await send("GET", path)).body.map(({ id }: any) => id).sort(),
    /** A stream whose replay has been read. */
    live: async (path: string) => {
      const stream = await subscribe(path);
      return { ...stream, replay: await stream.untilReady() };
    },
  };
}

export type Api = ReturnType<typeof apiAt>;

export function eventsOf(response: IncomingMessage) {
  onTestFinished(() => void response.destroy());
  const queue: WireEvent[] = [];
  const parser = createParser({
    onEvent: ({ event = "message", id, data }) =>
      queue.push({ event, id, data: /^[[{]/.test(data) ? JSON.parse(data) : data }),
  });
  const chunks = response.setEncoding("utf8")[Symbol.asyncIterator]();

  /** Undefined once the server has ended the stream. */
  async function next(): Promise<WireEvent | undefined> {
    while (queue.length === 0) {
      const { done, value } = await chunks.next();
      if (done) return undefined;
      parser.feed(value);
    }
    return queue.shift();
  }

  async function collect(isDone: (events: WireEvent[]) => boolean) {
    const events: WireEvent[] = [];
    while (!isDone(events)) {
      const event = await next();
      if (!event) break;
      events.push(event);
    }
    return events;
  }

  return {
    status: response.statusCode,
    headers: response.headers,
    next,
    close: () => void response.destroy(),
    take: (count: number) => collect((events) => events.length === count),
    untilEnd: () => collect(() => false),
    /** With `ready` as the last, unless the stream ends first. */
    untilReady: () => collect((events) => events.at(-1)?.event === "ready"),
  };
}

/** Such as `["delete a", "add b", "ready"]`. */
export const summary = (events: WireEvent[]) =>
  events.map(({ event, data }) => (event === "entry" ? `${data.syncOp} ${data.body.id}` : event));

export function expectRefusal(response: { status?: number; body: any }, status: number, naming: string) {
  expect({ status: response.status, body: response.body }).toEqual({
    status,
    body: { error_msg: expect.stringContaining(naming) },
  });
}
