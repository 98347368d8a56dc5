import { once } from "node:events";
import { request } from "node:http";
import { buffer, json } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { serve } from "./servers.js";

export interface Call {
  method: string;
  url: URL;
  headers: Record<string, string>;
  /** Parsed, or as it came if it is not JSON. */
  body: any;
}

export interface Answer {
  status: number;
  body: any;
  isPlain?: boolean;
}

/** Stands between the suite and the mock. It may edit the call or the answer, and make calls of its own. */
export type Twist = (call: Call, forward: (changes?: Partial<Call>) => Promise<Answer>) => Promise<Answer>;

function parse(bytes: Buffer, headers: Record<string, string>) {
  let text = bytes.toString();
  try {
    if (headers["content-encoding"]) text = gunzipSync(bytes).toString();
    delete headers["content-encoding"];
    return text === "" ? undefined : { parsed: JSON.parse(text) };
  } catch {
    return { text };
  }
}

/** Unlike the proxy for streams, it gives a twist both bodies as JSON, compressed or not. */
export function startSempProxy(target: string, twist: Twist): Promise<string> {
  return serve(async (incoming, response) => {
    const headers = { ...incoming.headers } as Record<string, string>;
    delete headers["content-length"];
    const content = parse(await buffer(incoming), headers);
    const url = new URL(incoming.url!, `http://${headers.host}`);
    const call = { method: incoming.method!, url, headers, body: content?.parsed };
    const answer = await twist(call, async (changes) => {
      const { method, url, headers, body } = { ...call, ...changes };
      const sent = body === undefined ? content?.text : JSON.stringify(body);
      const options = { method, headers: { ...headers, "accept-encoding": "identity" } };
      const outgoing = request(new URL(url.pathname + url.search, target), options);
      const [reply] = await once(outgoing.end(method === "GET" ? undefined : sent), "response");
      return { status: reply.statusCode, body: await json(reply) };
    });
    const text = JSON.stringify(answer.body);
    const isPacked = headers["accept-encoding"] === "gzip" && !answer.isPlain;
    response.writeHead(answer.status, {
      "content-type": "application/json",
      ...(isPacked && { "content-encoding": "gzip" }),
    });
    response.end(isPacked ? gzipSync(text) : text);
  });
}

export const before =
  (change: (call: Call) => unknown): Twist =>
  (call, forward) => (change(call), forward());

export const after =
  (change: (body: any, call: Call, answer: Answer) => unknown): Twist =>
  async (call, forward) => {
    const answer = await forward();
    change(answer.body, call, answer);
    return answer;
  };

export function metaOnly({ method, url }: Call, code?: number): Answer {
  const status = code === undefined ? 200 : 400;
  const error = code === undefined ? undefined : { code, status: "REFUSED", description: "Refused." };
  return { status, body: { meta: { responseCode: status, request: { method, uri: url.href }, error } } };
}

/** Edits the query as it is spelled, since its commas and their encoding matter. */
export const respell = (pattern: RegExp, replacement: string): Twist =>
  before(({ url }) => (url.search = url.search.replace(pattern, replacement)));

export const recode = (from: number, to: number): Twist =>
  after(({ meta }) => meta.error?.code === from && (meta.error.code = to));

export const objectsIn = (part: any): any[] => [part ?? []].flat();
