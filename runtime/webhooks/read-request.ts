import { bodyTooLarge } from "../wire/http-error.js";

type AnyHeaders = Iterable<[string, string]> | Record<string, string | string[] | undefined>;
type Chunks = AsyncIterable<Uint8Array | string>;

/** A request of `node:http`, the Web's `Request`, or the headers and the body as it came. */
export type WebhookRequest =
  Request | (Chunks & { headers: AnyHeaders }) | { headers: AnyHeaders; body: string | Uint8Array };

/** With the names in lower case. */
export function headersOf(request: WebhookRequest): Record<string, string> {
  const headers = request.headers as AnyHeaders;
  const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  return Object.fromEntries(
    entries.flatMap(([name, value]) => (value === undefined ? [] : [[name.toLowerCase(), [value].flat().join(" ")]])),
  );
}

export async function bytesOf(request: WebhookRequest, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunksOf(request)) {
    const bytes = Buffer.from(chunk);
    if ((length += bytes.length) > limit) throw bodyTooLarge(limit);
    chunks.push(bytes);
  }
  return Buffer.concat(chunks);
}

function chunksOf(request: WebhookRequest): Chunks | (Uint8Array | string)[] {
  const { body, bodyUsed, readableEnded } = request as { body?: unknown; bodyUsed?: boolean; readableEnded?: boolean };
  if (typeof body === "string" || body instanceof Uint8Array) return [body];
  if (body === null) return [];
  const stream = Symbol.asyncIterator in request ? request : body;
  if (bodyUsed === true || readableEnded === true || !(Symbol.asyncIterator in Object(stream)))
    throw new TypeError(
      "The body has been read or parsed already. Pass { headers, body } with its text or bytes as they came",
    );
  // Leaving the loop would destroy a request of `node:http`, and with it the way to answer.
  return { [Symbol.asyncIterator]: () => withoutReturn((stream as Chunks)[Symbol.asyncIterator]()) };
}

function withoutReturn<T>(iterator: AsyncIterator<T>): AsyncIterator<T> {
  return { next: () => iterator.next() };
}
