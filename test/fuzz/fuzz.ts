import { createContext, Script } from "node:vm";
import fc from "fast-check";
import { expect, vi } from "vitest";

const scale = Number(process.env.LIVESPEC_FUZZ ?? 1);
if (!(scale >= 1)) throw new Error("LIVESPEC_FUZZ must be a number from 1 up");
vi.setConfig({ testTimeout: 60_000 * scale });

/** One input that takes this long counts as a hang. */
const hangMs = 10_000;

/** A longer run draws a new seed, which a failure prints. */
export const runs = (count: number) => ({
  numRuns: Math.ceil(count * scale),
  seed: Number(process.env.LIVESPEC_FUZZ_SEED ?? (scale === 1 ? 1 : Date.now() % 2 ** 31)),
  timeout: hangMs,
});

/** One of the samples, with a few spans replaced by words or by any character, or repeated to a great length. */
export function mutated(samples: string[], words: string[], maxLength = 60_000): fc.Arbitrary<string> {
  const edit = fc.record({
    place: fc.noBias(fc.nat()),
    span: fc.nat(6),
    change: fc.oneof(
      { weight: 8, arbitrary: fc.constantFrom("", ...words) },
      { weight: 3, arbitrary: fc.string({ unit: "binary", maxLength: 2 }) },
      { weight: 1, arbitrary: fc.constantFrom(2, 101, 5000, maxLength) },
    ),
  });
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 4 })).map(([sample, edits]) =>
    edits.reduce((text, { place, span, change }) => {
      const start = place % (text.length + 1);
      const middle = typeof change === "string" ? change : text.slice(start, start + span).repeat(change);
      return text.slice(0, start) + middle.slice(0, maxLength) + text.slice(start + span);
    }, sample),
  );
}

const call = new Script("run()");
const context = createContext({});

/** Each input is read, or refused in the parser's own terms. Both must happen, or the inputs prove little. */
export function survives<T>(inputs: fc.Arbitrary<T>, parse: (input: T) => unknown, isRefusal: (error: any) => boolean) {
  const outcomes = new Set<string>();
  const property = fc.property(inputs, (input) => {
    context.run = () => parse(input);
    try {
      // No timer could interrupt a loop or a regular expression, but this can.
      call.runInContext(context, { timeout: hangMs });
      outcomes.add("read");
    } catch (error) {
      if (!isRefusal(error)) throw error;
      outcomes.add("refused");
    }
  });
  fc.assert(property, runs(500));
  expect(outcomes).toEqual(new Set(["read", "refused"]));
}
