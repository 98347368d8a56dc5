import { launchMock } from "./launch-mock.js";
import type { Mock, MockOptions } from "./mock-options.js";

/** Starts a mock that shares nothing with any other, and prints nothing. */
export async function startMock(options: MockOptions): Promise<Mock> {
  if (!(options as Partial<MockOptions> | undefined)?.contract) {
    throw new TypeError(
      'startMock needs a contract. The one from "livespec/subman" or your generated code brings its own.',
    );
  }
  const launched = await launchMock(options);
  return {
    url: launched.url,
    ldapUrl: launched.ldapUrl,
    actions: () => launched.actions(),
    stop: () => launched.stop(),
  };
}
