import type { Backend } from "./dialects/dialect.js";
import { Directory } from "./directory/directory.js";
import { openFixtures } from "./fixtures/open-fixtures.js";
import { LdapModel } from "./ldap/model/ldap-model.js";
import { defaultAdminPassword, type MockOptions } from "./mock-options.js";
import { RecordStore } from "./resources/record-store.js";
import { ResourceTree } from "./resources/resource-tree.js";
import { SyncEngine } from "./sync/sync-engine.js";

export interface OpenBackend extends Backend {
  model: LdapModel;
  close(): void;
}

/** The directory behind every edge, filled from the fixtures or from an upstream. */
export async function openBackend(options: MockOptions): Promise<OpenBackend> {
  const { contract, upstream: url, adminPassword = defaultAdminPassword, onWarning = () => undefined } = options;
  const fixtures = options.fixtures === undefined || options.empty ? undefined : openFixtures(options.fixtures);
  const directory = new Directory(options.logLength);
  const store = new RecordStore(directory, new ResourceTree(contract));
  const backend = { store, model: new LdapModel(store), sync: new SyncEngine(directory) };

  if (url === undefined) {
    await store.write((writer) => {
      writer.addFoundation();
      fixtures?.load(writer, backend.model);
    });
    directory.log.restartAt(directory.log.head);
    return { ...backend, close: () => undefined };
  }
  const [{ Upstream }, { seedUpstream }] = await Promise.all([
    import("./upstream/upstream.js"),
    import("./upstream/seed-upstream.js"),
  ]);
  const upstream = await Upstream.connect(url, adminPassword, backend.model, onWarning);
  store.committer = upstream;
  try {
    await seedUpstream(backend.model, fixtures);
  } catch (error) {
    upstream.stop();
    throw error;
  }
  return { ...backend, close: () => upstream.stop() };
}
