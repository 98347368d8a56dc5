import type { Random } from "../../../runner/random.js";

/** Steps name one of a few ids by its slot, so that they keep running into each other's records. */
export const slotCount = 4;

/** Every step means something in every state, so any part of a sequence is a sequence too. */
export type Step =
  | { kind: "create" | "update" | "replace" | "remove"; slot: number }
  | { kind: "rename"; slot: number; to: number }
  | { kind: "connect" }
  /** The consumer loses its connection, and with it the last few entries. */
  | { kind: "cut"; lost: number };

const kinds = ["create", "update", "replace", "remove", "rename", "connect", "cut"] as const;

/** Most steps have an effect. Now and then one is left in that should be refused, or do nothing. */
export function randomSteps(random: Random, length: number): Step[] {
  const steps: Step[] = [];
  const taken = new Set<number>();
  let isConnected = false;
  const hasEffect = (step: Step): boolean => {
    if (!("slot" in step)) return isConnected === (step.kind === "cut");
    if (step.kind === "rename") return taken.has(step.slot) && !taken.has(step.to);
    return taken.has(step.slot) !== (step.kind === "create");
  };
  while (steps.length < length) {
    const step = randomStep(random);
    if (!hasEffect(step)) {
      if (random.below(10) === 0) steps.push(step);
      continue;
    }
    steps.push(step);
    if (!("slot" in step)) isConnected = step.kind === "connect";
    else if (step.kind === "create") taken.add(step.slot);
    else if (step.kind === "remove" || step.kind === "rename") taken.delete(step.slot);
    if (step.kind === "rename") taken.add(step.to);
  }
  return steps;
}

function randomStep(random: Random): Step {
  // A rename applies least often and has the most ways to go wrong, so it is drawn twice as often.
  const [kind = "rename", slot] = [kinds[random.below(kinds.length + 1)], random.below(slotCount)];
  if (kind === "connect") return { kind };
  if (kind === "cut") return { kind, lost: random.below(4) };
  return kind === "rename" ? { kind, slot, to: (slot + 1 + random.below(slotCount - 1)) % slotCount } : { kind, slot };
}

export function describeStep(step: Step): string {
  const name = (slot: number): string => String.fromCharCode("A".charCodeAt(0) + slot);
  if (step.kind === "connect") return step.kind;
  if (step.kind === "cut") return `cut losing ${step.lost}`;
  return `${step.kind} ${name(step.slot)}${step.kind === "rename" ? ` to ${name(step.to)}` : ""}`;
}
