import { type AddressInfo, isIPv6 } from "node:net";
import type { DialectName } from "../runtime/contract/contract.js";
import { InputError } from "../runtime/input/input-error.js";
import { contractServer } from "../runtime/server/contract-server.js";
import type { Backend, Dialect } from "./dialects/dialect.js";
import { submanDialect } from "./dialects/subman/subman-dialect.js";
import { Directory } from "./directory/directory.js";
import { openFixtures } from "./fixtures/fixtures-source.js";
import { loadFixtures } from "./fixtures/load-fixtures.js";
import { listenError } from "./listen-error.js";
import type { Mock, MockOptions } from "./mock-options.js";
import { RecordStore } from "./resources/record-store.js";
import { ResourceTree } from "./resources/resource-tree.js";
import { SyncEngine } from "./sync/sync-engine.js";

const dialects: Partial<Record<DialectName, (backend: Backend) => Dialect>> = { subman: submanDialect };

/** A running mock, with the parts that the command line and our tests reach but the public API does not. */
export interface LaunchedMock extends Mock {
  sampleUrl: string;
  store: RecordStore;
}

export async function launchMock(options: MockOptions): Promise<LaunchedMock> {
  const { contract, host = "127.0.0.1", port = 0, keepAliveMs, onRequest, onError } = options;
  const createDialect = dialects[contract.dialect];
  if (!createDialect) throw new InputError(`The mock serves only SubMan contracts, and ${contract.title} is not one.`);

  const directory = new Directory(options.logLength);
  const store = new RecordStore(directory, new ResourceTree(contract));
  if (options.fixtures !== undefined && !options.empty) loadFixtures(store, openFixtures(options.fixtures));
  directory.log.forget();

  const { handlers, adapt, samplePath } = createDialect({ store, sync: new SyncEngine(directory) });
  const app = contractServer(contract, handlers, { adapt, keepAliveMs, onRequest, onError });
  app.get("/_livespec/health", () => ({ status: "ok" }));
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    throw listenError(error, host, port);
  }
  const url = `http://${reachableHost(host)}:${(app.server.address() as AddressInfo).port}${contract.basePath}`;
  return { url, sampleUrl: url + samplePath, store, stop: () => app.close() };
}

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return isIPv6(host) ? `[${host}]` : host;
}
