import type { Rule } from "../../results/report.js";
import type { Check } from "../../runner/check.js";
import type { Corpus } from "./corpus.js";
import type { Workspace } from "./workspace.js";

export interface Definition extends Omit<Check, "run"> {
  run(space: Workspace, corpus: Corpus): Promise<void>;
}

/** Gives a function that defines checks on one target. */
export function checksOn(target: string, access?: Check["access"]) {
  return (name: string, rule: Rule, run: Definition["run"]): Definition => ({ name, target, rule, access, run });
}

export const targets = { things: "/things", changes: "changes", search: "search", streamed: "streamed search" };
