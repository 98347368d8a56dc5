import type { Random } from "../../runner/random.js";

/** Steps name one of a few ids by its slot, so that they keep running into each other's records. */
export const slotCount = 4;

/** Every step means something in every state, so any part of a sequence is a sequence too. */
export type Step =
  | { kind: "create" | "update" | "replace" | "remove"; slot: number }
  | { kind: "rename"; slot: number; to: number }
  | { kind: "connect" }
  /** The consumer loses its connection, and with it the last few entries. */
  | { kind: "cut"; lost: number };

const kinds = [
  "create",
  "create",
  "create",
  "update",
  "update",
  "replace",
  "remove",
  "rename",
  "rename",
  "connect",
  "connect",
  "cut",
  "cut",
] as const;

export function randomSteps(random: Random, length: number): Step[] {
  return Array.from({ length }, (): Step => {
    const [kind = "create", slot] = [kinds[random.below(kinds.length)], random.below(slotCount)];
    if (kind === "connect") return { kind };
    if (kind === "cut") return { kind, lost: random.below(4) };
    return kind === "rename"
      ? { kind, slot, to: (slot + 1 + random.below(slotCount - 1)) % slotCount }
      : { kind, slot };
  });
}

export function describeStep(step: Step): string {
  const name = (slot: number): string => String.fromCharCode("A".charCodeAt(0) + slot);
  if (step.kind === "connect") return step.kind;
  if (step.kind === "cut") return `cut losing ${step.lost}`;
  return `${step.kind} ${name(step.slot)}${step.kind === "rename" ? ` to ${name(step.to)}` : ""}`;
}
