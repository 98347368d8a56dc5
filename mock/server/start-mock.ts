import { noContract } from "../../common/contract/no-contract.js";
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
  const { url, ldapUrl, mqttUrl, controlUrl, control } = launched;
  // Each works when it is taken off the object, as in `afterEach(mock.reset)`.
  return {
    url,
    ldapUrl,
    ldapSuffix: launched.store.directory.suffix.dn,
    ...(mqttUrl !== undefined && { mqttUrl }),
    controlUrl,
    reset: () => control.reset(),
    load: (fixtures) => control.load(fixtures),
    add: (fixtures) => control.add(fixtures),
    dump: () => control.dump(),
    move: (path, destination) => control.move(path, destination),
    emit: (request) => control.emit(request),
    requests: () => control.requests(),
    actions: () => control.actions(),
    streams: () => control.streams(),
    cutStream: (id) => control.cutStream(id),
    addFault: (fault) => control.addFault(fault),
    faults: () => control.faults(),
    clearFaults: (id) => control.clearFaults(typeof id === "number" ? id : undefined),
    token: (tokenOptions) => control.token(tokenOptions),
    stop: () => launched.stop(),
  };
}
