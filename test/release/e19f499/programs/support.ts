import assert from "node:assert/strict";
import type { TestContext } from "node:test";
import type { FastifyInstance } from "livespec/runtime";

/** Like `deepEqual`, but an object may have more fields: a later release may add some. */
export function assertHas(actual: unknown, expected: unknown): void {
  assert.deepEqual(cutTo(actual, expected), expected);
}

function cutTo(actual: any, shape: any): unknown {
  if (typeof actual !== "object" || typeof shape !== "object" || !actual || !shape) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => cutTo(item, shape[index]));
  return Object.fromEntries(Object.keys(shape).map((key) => [key, cutTo(actual[key], shape[key])]));
}

/** The handlers that a test calls. Each keeps its generated type. */
export const some = <Handlers>(handlers: Partial<Handlers>) => handlers as Handlers;

export function listen(context: TestContext, app: Pick<FastifyInstance, "listen" | "close">): Promise<string> {
  context.after(() => app.close());
  return app.listen({ host: "127.0.0.1", port: 0 });
}

export async function send(method: string, url: string, body?: unknown, headers: Record<string, string> = {}) {
  const type: Record<string, string> = body === undefined ? {} : { "content-type": "application/json" };
  const response = await fetch(url, { method, headers: { ...type, ...headers }, body: JSON.stringify(body) });
  const text = await response.text();
  const contentType = response.headers.get("content-type")?.split(";")[0];
  return {
    status: response.status,
    contentType,
    body: (contentType?.endsWith("json") ? JSON.parse(text) : text) as any,
  };
}

/** A stream's bytes, until they hold `last` or the stream ends. */
export async function readStream(url: string, last?: string, headers: Record<string, string> = {}) {
  const response = await fetch(url, { headers: { accept: "text/event-stream", ...headers } });
  let text = "";
  for await (const chunk of response.body!.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (last && text.includes(last)) return text.slice(0, text.indexOf(last) + last.length);
  }
  return text;
}

export async function take<Item>(items: AsyncIterable<Item>, count = Infinity): Promise<Item[]> {
  const taken: Item[] = [];
  for await (const item of items) if (taken.push(item) === count) break;
  return taken;
}
