import type { Rule } from "../report.js";
import type { Random } from "../runner/random.js";
import type { Session } from "../runner/session.js";
import type { Field } from "./record-shape.js";
import type { Sandbox } from "./sandbox.js";
import type { Target } from "./targets.js";

export interface Scene {
  collection: Sandbox;
  random: Random;
  session: Session;
}

/** Picks the targets that a check applies to, each with whatever more the check needs to know about it. */
type Selector<T> = (target: Target, all: Target[]) => T | false | undefined;

export interface Definition {
  name: string;
  rule: Rule;
  /** The check for one target, unless it does not apply. */
  bind(target: Target, all: Target[]): ((scene: Scene) => Promise<void>) | undefined;
}

export function check<T>(
  name: string,
  rule: Rule,
  select: Selector<T>,
  run: (scene: Scene, detail: T) => Promise<void>,
): Definition {
  return {
    name,
    rule,
    bind(target, all) {
      const detail = select(target, all);
      return detail ? (scene) => run(scene, detail) : undefined;
    },
  };
}

export const on = {
  /** Whole and filtered collections. */
  listings: (): boolean => true,
  collections: ({ filter }: Target): boolean => !filter,
  topLevel: ({ filter, model }: Target): boolean => !filter && model.parent === undefined,
  nested: ({ filter, model }: Target): boolean => !filter && model.parent !== undefined,
  changeable: ({ isChangeable }: Target): boolean => isChangeable,
  filters: ({ filter }: Target): Field | undefined => filter,
  items: ({ hasItemStream }: Target): boolean => hasItemStream,
};
