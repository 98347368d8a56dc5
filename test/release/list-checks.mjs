// Run in a project that has livespec installed. Prints the name and target of each check of a contract, as JSON.
import process from "node:process";
import { loadContract } from "livespec";
import { verify } from "livespec/conformance";
import { startMock } from "livespec/mock";

const { contract } = await loadContract({ contract: process.argv[2] });
const mock = await startMock({ contract });
// A read-only run has every check, and one that is aborted reports each without running it.
const { results } = await verify({ contract, url: mock.url, readOnly: true, signal: globalThis.AbortSignal.abort() });
await mock.stop();
process.stdout.write(JSON.stringify(results.map(({ name, target }) => ({ name, target }))));
