import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import type { Outcome, Report } from "../../conformance/index.js";
import { Core } from "../../examples/subman-server/core/core.js";
import { buildServer } from "../../examples/subman-server/server.js";
import { contract } from "../../generated/subman/contract.js";
import { startMock } from "../../generated/subman/mock.js";
import type { Contract } from "../../runtime/contract/contract.js";

/** The example server, with tokens switched on. `plant` may tamper with it first. */
export async function startExample(plant?: (core: Core) => void) {
  const core = new Core("a secret for one test");
  plant?.(core);
  const server = buildServer(core);
  onTestFinished(() => server.close());
  const url = await server.listen({ host: "127.0.0.1", port: 0 });
  const scopes = contract.operations.flatMap(({ security }) => Object.values(security[0] ?? {}).flat());
  const headers = { Authorization: `Bearer ${core.access.issue([...new Set(scopes)])}` };
  const [limitedToken, expiredToken] = [core.access.issue(["read:service"]), core.access.issue(scopes, -3600)];
  return { core, access: { url, headers, limitedToken, expiredToken } };
}

export async function mockWithLdap(options: { empty?: boolean } = {}) {
  const mock = await startMock({ ...options, ldapPort: 0 });
  onTestFinished(() => mock.stop());
  return { url: mock.url, ldap: { url: mock.ldapUrl! } };
}

export const withOutcome = ({ results }: Report, ...outcomes: Outcome[]) =>
  results.filter(({ outcome }) => outcomes.includes(outcome));

/** Each failure as its check's name and its rule's id. */
export const failuresOf = (report: Report) =>
  withOutcome(report, "failed").map(({ name, findings }) => `${name} ${findings[0]?.rule.id}`);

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
