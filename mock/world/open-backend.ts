import { noContract } from "../../common/contract/no-contract.js";
import { InputError } from "../../common/input/input-error.js";
import { Directory, type Suffix } from "../state/directory/directory.js";
import type { Located } from "../state/directory/entry.js";
import { type Fixtures, type FixturesLoader, type LoadOptions, openFixtures } from "../state/fixtures/open-fixtures.js";
import { LdapModel } from "../state/ldap/model/ldap-model.js";
import { suffixNamed } from "../state/ldap/model/suffix.js";
import { RecordStore } from "../state/resources/record-store.js";
import { RecordWriter } from "../state/resources/record-writer.js";
import type { ResourceTree } from "../state/resources/resource-tree.js";
import { SyncEngine } from "../state/sync/sync-engine.js";
import type { Target } from "./reconcile.js";

export const defaultAdminPassword = "secret";

export interface Backend {
  store: RecordStore;
  sync: SyncEngine;
}

export interface BackendOptions {
  fixtures?: Fixtures;
  /** Runs after the fixtures, as part of the state to start with. */
  addRecords?: (writer: RecordWriter) => void;
  empty?: boolean;
  logLength?: number;
  ldapSuffix?: string;
  upstream?: string;
  adminPassword?: string;
  onWarning?: (message: string) => void;
}

export interface OpenBackend extends Backend {
  model: LdapModel;
  hasUpstream: boolean;
  /** What a reset goes back to. */
  initialState(): Target;
  /** What the directory would hold with only these fixtures. It refuses faulty ones. */
  stateOf(fixtures: FixturesLoader | undefined): Target;
  close(): void;
}

/** The directory behind every edge: that of an `earlier` backend, or one filled from the fixtures or an upstream. */
export async function openBackend(
  tree: ResourceTree,
  options: BackendOptions,
  earlier?: OpenBackend,
): Promise<OpenBackend> {
  const { upstream: url, adminPassword = defaultAdminPassword, onWarning = () => undefined } = options;
  let fixtures = options.empty ? undefined : startingState(options);
  const suffix = suffixFor(tree, options, fixtures);
  const served = earlier?.store.directory.suffix.dn ?? suffix.dn;
  if (served !== suffix.dn)
    throw new InputError(`The suffix would change from ${served} to ${suffix.dn}, which needs a restart.`);
  // An upstream may hold other people's entries beside the contract's collections.
  const spares = url === undefined ? undefined : (located: Located) => tree.addressOf(located) === undefined;
  const stateOf: OpenBackend["stateOf"] = (loader) => {
    const scratch = new LdapModel(new RecordStore(new Directory(0, suffix), tree));
    return { entries: fill(scratch, loader), isOwnPast: false, spares };
  };
  const kept = earlier && url === undefined ? { sync: earlier.sync, initial: stateOf(fixtures) } : undefined;
  const sync = kept?.sync ?? new SyncEngine(new Directory(options.logLength, suffix));
  const store = new RecordStore(sync.directory, tree);
  const model = new LdapModel(store);
  const backend = { store, model, sync, stateOf, hasUpstream: url !== undefined };

  if (url === undefined) {
    const initial = kept?.initial ?? { entries: fill(model, fixtures, { isLastUse: true }), isOwnPast: true };
    // The functions below would keep the whole file in memory.
    fixtures = undefined;
    return { ...backend, initialState: () => initial, close: () => store.detach() };
  }
  const [{ Upstream }, { seedUpstream }] = await Promise.all([
    import("../state/upstream/upstream.js"),
    import("../state/upstream/seed-upstream.js"),
  ]);
  const upstream = await Upstream.connect(url, adminPassword, model, onWarning);
  store.committer = upstream;
  try {
    await seedUpstream(model, fixtures);
  } catch (error) {
    upstream.stop();
    throw error;
  }
  let initial: Target | undefined;
  return { ...backend, initialState: () => (initial ??= stateOf(fixtures)), close: () => upstream.stop() };
}

/** A sandbox's, in memory: it starts as `main` does after a reset, or keeps the directory of an `earlier` one. */
export function forkBackend(main: OpenBackend, logLength: number | undefined, earlier?: OpenBackend): OpenBackend {
  const { directory, tree } = main.store;
  const { entries } = main.initialState();
  const sync = earlier?.sync ?? new SyncEngine(new Directory(logLength, directory.suffix, entries));
  const store = new RecordStore(sync.directory, tree);
  let model: LdapModel | undefined;
  return {
    ...{ store, sync, hasUpstream: false, close: () => store.detach() },
    get model() {
      return (model ??= new LdapModel(store));
    },
    initialState: () => ({ entries, isOwnPast: entries === sync.directory.origin }),
    stateOf: (fixtures) => ({ ...main.stateOf(fixtures), spares: undefined }),
  };
}

/** With no contract the fixtures tell it, even to a mock that starts empty. */
function suffixFor(tree: ResourceTree, { ldapSuffix, fixtures }: BackendOptions, loader?: FixturesLoader): Suffix {
  if (ldapSuffix !== undefined || tree.contract !== noContract || fixtures === undefined)
    return suffixNamed(ldapSuffix);
  return (loader ?? openFixtures(fixtures)).suffix?.() ?? suffixNamed(undefined);
}

function startingState({ fixtures, addRecords }: BackendOptions): FixturesLoader | undefined {
  const loader = fixtures === undefined ? undefined : openFixtures(fixtures);
  if (!addRecords) return loader;
  return {
    content: () => `${loader?.content() ?? ""} and made-up records`,
    load(writer, model, options) {
      loader?.load(writer, model, options);
      addRecords(writer);
    },
  };
}

/** Loads fixtures into a new directory, and gives all that it then holds. */
function fill(model: LdapModel, fixtures: FixturesLoader | undefined, options?: LoadOptions): Target["entries"] {
  const { directory } = model.store;
  directory.fill((transaction) => {
    const writer = new RecordWriter(transaction, model.store);
    writer.addFoundation();
    fixtures?.load(writer, model, { ...options, keepsUuids: model.store.tree.contract === noContract });
  });
  return directory.at().select([], "sub");
}
