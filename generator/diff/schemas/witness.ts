import type { Use } from "../change.js";
import { diffLimits } from "../diff-limits.js";
import type { Finding, Pair, Step } from "./finding.js";
import { sampleCount } from "./shape.js";
import { takes } from "./value-rules.js";

/** The way from a body or parameter down to a pair. */
export interface Route {
  use: Use;
  pair: Pair;
  last?: { step: Step; from: Route };
}

/** How many values that show a finding in its own schema are tried in the whole. */
const mostEmbedded = 6;

/** Looks for a whole value that the sender's version accepts and the receiver's refuses. Both validators decide. */
export function findWitness(finding: Finding, routes: Route[]): { value: unknown; route: Route } | undefined {
  const [first] = routes;
  if (!first) return undefined;
  const { from, to } = first.pair;
  let [tried, embedded] = [0, 0];
  for (const local of finding.candidates?.() ?? []) {
    if (++tried > diffLimits.candidates || embedded >= mostEmbedded) break;
    if (local === undefined || finding.shows?.(local) === false || !from.accepts(local)) continue;
    if (takes(to, local, first.use.isText)) continue;
    embedded++;
    for (const route of routes) {
      for (let variant = 0; variant < (route.last ? sampleCount : 1); variant++) {
        const value = wholeOf(local, route, variant);
        if (isWitness(value, route)) return { value, route };
      }
    }
  }
  return undefined;
}

function wholeOf(local: unknown, route: Route, variant: number): unknown {
  let value = local;
  for (let { last } = route; last; { last } = last.from) if (last.step.embed) value = last.step.embed(value, variant);
  return value;
}

function isWitness(value: unknown, { use, pair }: Route): boolean {
  const [sender, receiver] = [pair.from, pair.to].map(({ shapes }) =>
    shapes.reader.accepts(use.schemas[shapes.age], value),
  );
  return sender === true && receiver === false;
}
