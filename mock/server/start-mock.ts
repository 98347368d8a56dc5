import { noContract } from "../../common/contract/no-contract.js";
import type { Control } from "../control/control.js";
import type { MockControl } from "../control/control-types.js";
import { openFixtures } from "../state/fixtures/open-fixtures.js";
import { launchMock } from "./launch-mock.js";
import type { DirectoryMockOptions, Mock, MockOptions } from "./mock-options.js";

/** Starts a mock that shares nothing with any other, and prints nothing. */
export async function startMock(options: MockOptions | DirectoryMockOptions): Promise<Mock> {
  const { contract, fixtures, ldapSuffix } = (options as Partial<MockOptions> | undefined) ?? {};
  if (!contract && ldapSuffix === undefined && !(fixtures !== undefined && openFixtures(fixtures).suffix)) {
    throw new TypeError(
      'startMock needs a contract, or LDIF as its fixtures. The one from "livespec/subman" or your generated code brings its own.',
    );
  }
  const launched = await launchMock({ ...options, contract: contract ?? noContract });
  const { url, ldapUrl, mqttUrl, controlUrl, control, sandboxes } = launched;
  return {
    url,
    ldapUrl,
    ldapSuffix: launched.store.directory.suffix.dn,
    ...(mqttUrl !== undefined && { mqttUrl }),
    controlUrl,
    ...methodsOf(control),
    sandbox() {
      const id = sandboxes.create();
      const root = new URL(controlUrl).origin + sandboxes.prefixOf(id);
      return {
        ...{ id, url: root + control.contract.basePath, controlUrl: `${root}/_livespec` },
        ...methodsOf(sandboxes.hold(id).control),
        stop: () => Promise.resolve(void sandboxes.end(id)),
      };
    },
    stop: () => launched.stop(),
  };
}

/** Each works when it is taken off the object, as in `afterEach(mock.reset)`. */
function methodsOf(control: Control): MockControl {
  return {
    reset: () => control.reset(),
    load: (fixtures) => control.load(fixtures),
    add: (fixtures) => control.add(fixtures),
    dump: () => control.dump(),
    move: (path, destination) => control.move(path, destination),
    emit: (request) => control.emit(request),
    use: (handlers) => control.use(handlers),
    records: control.records,
    requests: (filter) => control.requests({ operation: filter?.operation }),
    actions: () => control.actions(),
    streams: () => control.streams(),
    cutStream: (id) => control.cutStream(id),
    addFault: (fault) => control.addFault(fault),
    faults: () => control.faults(),
    clearFaults: (id) => control.clearFaults(typeof id === "number" ? id : undefined),
    token: (tokenOptions) => control.token(tokenOptions),
  };
}
