import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { generate } from "../../generator/index.js";

export const contractFolder = join(import.meta.dirname, "market");
export const retry = { initialDelayMs: 1, maxDelayMs: 5 };

const out = realpathSync(mkdtempSync(join(tmpdir(), "livespec-")));
afterAll(() => rmSync(out, { recursive: true, force: true }));
await generate({ contract: contractFolder, out });

/** The generated code. Its types are the subject of `generated-code.test.ts`. */
export const market = await import(join(out, "index.ts"));

export async function startMarket(options: object = {}) {
  const mock = await market.startMock({ live: true, ...options });
  onTestFinished(() => mock.stop());
  return { mock, client: market.createClient({ baseUrl: mock.url, retry }) };
}

export async function listen(server: Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Gives a function for the next event, and closes the subscription with the test. */
export function reader(subscription: AsyncIterable<unknown> & { close(): void }) {
  onTestFinished(() => subscription.close());
  const events = subscription[Symbol.asyncIterator]();
  return async () => (await events.next()).value;
}
