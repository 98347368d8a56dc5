import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import { contract } from "../../generated/subman/contract.js";
import { startMock } from "../../generated/subman/mock.js";
import type { Contract } from "../../runtime/contract/contract.js";

/** A mock that stops when the test ends. */
export async function mockUrl(options: { empty?: boolean } = {}): Promise<string> {
  const mock = await startMock(options);
  onTestFinished(() => mock.stop());
  return mock.url;
}

export async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The contract with streams for the given collections only, which makes a run short. */
export function contractFor(...paths: string[]): Contract {
  const collections = contract.collections.map((each) =>
    paths.includes(each.path) ? each : { ...each, channel: undefined },
  );
  return { ...contract, collections };
}

/** Every listing on a server, with timestamps, by path. */
export async function everything(url: string, parent?: string, below = ""): Promise<Record<string, unknown>> {
  const listings: Record<string, unknown> = {};
  for (const collection of contract.collections.filter((each) => each.parent === parent)) {
    const path = `${below}/${collection.segment}`;
    const records = (await (await fetch(`${url}${path}?timestamps=true`)).json()) as { id: string }[];
    listings[path] = records;
    for (const { id } of records) {
      const segment = collection.id.syntax === "percent-encoded" ? id : encodeURIComponent(id);
      Object.assign(listings, await everything(url, collection.path, `${path}/${segment}`));
    }
  }
  return listings;
}
