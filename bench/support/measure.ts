/** One line of the report. */
export interface Finding {
  work: string;
  /** What was measured, with its units. */
  figures: string;
  value: number;
  goal: { atLeast: number } | { atMost: number };
}

export type Sampler = () => Promise<number>;

export const rounds = Number(process.env.LIVESPEC_BENCH_ROUNDS ?? 5);

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** The median of each. They take turns, so that a slow spell of the machine falls on all alike. */
export async function interleave<Name extends string>(
  samplers: Record<Name, Sampler>,
  count = rounds,
): Promise<Record<Name, number>> {
  const series = Object.entries<Sampler>(samplers).map(([name, sampler]) => ({
    name,
    sampler,
    values: [] as number[],
  }));
  for (let round = 0; round < count; round++) for (const { sampler, values } of series) values.push(await sampler());
  return Object.fromEntries(series.map(({ name, values }) => [name, median(values)])) as Record<Name, number>;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
}

/** With three significant digits. */
export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export function rateFinding(work: string, ours: number, peer: number, atLeast: number): Finding {
  return { work, figures: `${figure(ours)}/s, ${figure(peer)}/s`, value: ours / peer, goal: { atLeast } };
}

export function timeFinding(work: string, ours: number, peer: number, atMost: number): Finding {
  return { work, figures: `${figure(ours)} s, ${figure(peer)} s`, value: ours / peer, goal: { atMost } };
}
