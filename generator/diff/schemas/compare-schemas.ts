import type { NamedSchemas } from "../../../runtime/contract/schema.js";
import type { Both, Difference, Use, Verdict } from "../change.js";
import { diffLimits } from "../diff-limits.js";
import { both } from "../scope.js";
import { Comparison } from "./comparison.js";
import { defaultChange } from "./default-change.js";
import { describeFinding } from "./describe-finding.js";
import type { Finding, Pair } from "./finding.js";
import { Likeness } from "./likeness.js";
import { remembered, Shapes } from "./shape.js";
import { findWitness, type Route } from "./witness.js";

/** Where a pair is reached from: every operation, and the shortest few routes. */
interface Reach {
  operations: Set<string>;
  routes: (Route & { length: number })[];
}

/**
 * The receiver must allow all that the sender does. What it does not is a break. The same question the other way round
 * gives the changes that are compatible.
 */
export function compareSchemas(uses: Use[], schemas: Both<NamedSchemas>): Difference[] {
  const likeness = new Likeness(schemas);
  const shapes = {
    client: both(schemas, (each, age) => new Shapes(age, each, "request")),
    server: both(schemas, (each, age) => new Shapes(age, each, "response")),
  };
  const changed = uses.filter((use) => !likeness.holds(use.schemas)).sort((a, b) => (a.subject < b.subject ? -1 : 1));
  const differences: Difference[] = [];
  const settled = new Map<string, Verdict>();
  let searches = 0;
  for (const isText of [false, true]) {
    for (const isReversed of [false, true]) {
      const comparison = new Comparison(likeness, isText && !isReversed);
      const roots = changed
        .filter((use) => use.isText === isText)
        .flatMap((use) => {
          const own = both(use.schemas, (schema, age) => shapes[use.sender][age].of([schema]));
          const [from, to] = (use.sender === "client") === isReversed ? [own.new, own.old] : [own.old, own.new];
          const pair = comparison.pairOf(from, to);
          if (!pair) return [];
          const ofDefault = use.isOptional && use.sender === "client" && defaultChange(from, to);
          // A step of its own, since a required parameter may have the same schema.
          return {
            use,
            pair: ofDefault ? { from, to, findings: [ofDefault], steps: [{ pair, path: "" }] } : pair,
            inner: pair,
          };
        });
      const edges = graphOf(
        roots.map(({ inner }) => inner),
        comparison,
      );
      for (const [pair, { operations, routes }] of reachOf(roots, edges)) {
        for (const finding of pair.findings) {
          const [shortest] = routes;
          if (!shortest || (isReversed && finding.kind === "hunch")) continue;
          const description = describeFinding(finding, shortest);
          const needsProof = !isReversed && finding.candidates !== undefined;
          const isProven = needsProof && settled.get(description.cause) === "breaking";
          const witness =
            needsProof && !isProven && searches++ < diffLimits.searches ? findWitness(finding, routes) : undefined;
          const verdict = isReversed ? "compatible" : verdictOf(finding, isProven || witness !== undefined);
          if (!verdict) continue;
          if (witness) settled.set(description.cause, verdict);
          differences.push({
            ...description,
            verdict,
            operations: [...operations],
            ...(witness && {
              witness: witness.value,
              witnessOf: witness.route.use.subject,
              witnessAcceptedBy: pair.from.shapes.age,
            }),
          });
        }
      }
    }
  }
  return differences;
}

function verdictOf({ kind }: Finding, hasWitness: boolean): Verdict | undefined {
  if (hasWitness) return "breaking";
  return kind === "hunch" ? undefined : kind === "note" ? "compatible" : "possibly-breaking";
}

/** Compares all that the roots lead to, and gives the pairs that have a finding in or below them. */
function graphOf(roots: Pair[], comparison: Comparison): Set<Pair> {
  const holders = new Map<Pair, Pair[]>(roots.map((pair) => [pair, []]));
  for (const pair of holders.keys())
    for (const step of comparison.compare(pair).steps) remembered(holders, step.pair, () => []).push(pair);
  const affected = new Set([...holders.keys()].filter(({ findings }) => findings.length > 0));
  for (const pair of affected) for (const holder of holders.get(pair) ?? []) affected.add(holder);
  return affected;
}

function reachOf(roots: Route[], affected: Set<Pair>): Map<Pair, Reach> {
  const reaches = new Map<Pair, Reach>();
  for (const { use, pair: root } of roots) {
    const seen = new Map<Pair, Reach["routes"][number]>([[root, { use, pair: root, length: 0 }]]);
    for (const [pair, route] of seen) {
      for (const step of pair.steps) {
        if (affected.has(step.pair) && !seen.has(step.pair))
          seen.set(step.pair, { use, pair: step.pair, last: { step, from: route }, length: route.length + 1 });
      }
      if (pair.findings.length === 0) continue;
      const { operations, routes } = remembered(reaches, pair, () => ({ operations: new Set<string>(), routes: [] }));
      operations.add(use.operation);
      if (route.length >= (routes[diffLimits.uses - 1]?.length ?? Infinity)) continue;
      routes.push(route);
      routes.sort((a, b) => a.length - b.length).splice(diffLimits.uses);
    }
  }
  return reaches;
}
