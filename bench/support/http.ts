import { equal } from "node:assert/strict";
import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { createParser } from "eventsource-parser";

/** Prism refuses a request without the contract's credentials, so every server is sent some. */
export const credentials = `Basic ${btoa("admin:admin")}`;
export const token = "Bearer any";

const agent = new Agent({ keepAlive: true });

export interface Sending {
  method?: string;
  body?: unknown;
  form?: string;
  headers?: Record<string, string>;
}

export async function open(url: string, { method, body, form, headers }: Sending = {}): Promise<IncomingMessage> {
  const sent = form ?? JSON.stringify(body);
  const type =
    (form ?? body) === undefined
      ? {}
      : { "content-type": form ? "application/x-www-form-urlencoded" : "application/json" };
  const outgoing = request(url, { agent, method, headers: { authorization: token, ...type, ...headers } });
  const [response] = (await once(outgoing.end(sent), "response")) as [IncomingMessage];
  return response;
}

/** Resolves to the body of a success. */
export async function send(url: string, sending?: Sending): Promise<Buffer> {
  const response = await open(url, sending);
  const body = Buffer.concat(await response.toArray());
  equal(Math.floor((response.statusCode ?? 0) / 100), 2, `${url} answered ${body.toString("utf8", 0, 300)}`);
  return body;
}

export async function sendJson<T>(url: string, sending?: Sending): Promise<T> {
  return JSON.parse((await send(url, sending)).toString()) as T;
}

export interface EntryData {
  syncOp: string;
  body: { id: string; statusReason?: string };
}

export interface Following {
  cookie?: string;
  onEntry?: (data: EntryData) => void;
  onChunk?: (text: string) => void;
}

/** Reads a stream as any consumer must, parsing each event's JSON. Resolves at `ready`, and goes on reading. */
export async function follow(
  url: string,
  { cookie, onEntry, onChunk }: Following = {},
): Promise<{ cookie: string | undefined; close: () => void }> {
  const response = await open(`${url}?subscribe=1`, { headers: cookie ? { "last-event-id": cookie } : {} });
  equal(response.statusCode, 200);
  return new Promise((resolve, reject) => {
    const parser = createParser({
      onEvent: ({ event, id, data }) => {
        if (event === "ready") resolve({ cookie: id, close: () => response.destroy() });
        else onEntry?.(JSON.parse(data) as EntryData);
      },
    });
    response.setEncoding("utf8").on("data", (text: string) => {
      onChunk?.(text);
      parser.feed(text);
    });
    response.on("error", reject).on("end", () => reject(new Error(`${url} ended before ready`)));
  });
}
