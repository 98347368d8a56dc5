import { equal } from "node:assert/strict";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { loadContract } from "livespec";
import { startMock } from "livespec/mock";
import { send, sendJson } from "../support/http.js";
import { figure, type Finding, interleave, secondsOf } from "../support/measure.js";
import { repoRoot } from "../support/programs.js";

const count = 500;

/** In this process, whose heap can be read. Each sandbox answers one request, so that no cost is put off. */
export async function sandboxes(): Promise<Finding[]> {
  const { contract } = await loadContract({ contract: `${repoRoot}/docs/library.yaml` });
  const findings: Finding[] = [];
  for (const size of [1000, 100_000]) {
    const books = Array.from({ length: size }, (_, index) => ({ id: index + 1, title: `Book ${index}` }));
    const mock = await startMock({ contract, fixtures: { "/books": books }, maxSandboxes: 10 * count });
    const read = async (url: string): Promise<void> => equal((await sendJson<{ id: number }>(`${url}/books/7`)).id, 7);
    const make = async (): Promise<void> => {
      const { url } = JSON.parse(String(await send(`${mock.controlUrl}/sandboxes`, { method: "POST" }))) as {
        url: string;
      };
      await read(url);
    };
    const seconds = await interleave(
      { make: () => secondsOf(make), read: () => secondsOf(() => read(mock.url)) },
      2001,
    );
    const before = heapBytes();
    for (let made = 0; made < count; made++) await make();
    const kilobytes = (heapBytes() - before) / count / 1000;
    await mock.stop();
    const where = `among ${figure(size)} records`;
    findings.push(
      {
        work: `A sandbox and its first GET ${where}, over a GET`,
        figures: `${figure(seconds.make * 1000)}, ${figure(seconds.read * 1000)} ms`,
        value: seconds.make / seconds.read,
        goal: { atMost: 5 },
      },
      { work: `KB of a sandbox ${where}`, figures: `${count} sandboxes`, value: kilobytes, goal: { atMost: 50 } },
    );
  }
  return findings;
}

function heapBytes(): number {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  return process.memoryUsage().heapUsed;
}
