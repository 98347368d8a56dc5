import type { Rule } from "../../results/report.js";
import type { Check } from "../../runner/check.js";
import type { Random } from "../../runner/random.js";
import type { Session } from "../../runner/session.js";
import type { Field } from "./record-shape.js";
import type { Sandbox } from "./sandbox.js";
import { sandboxFor, type Target } from "./targets.js";
import type { Workspace } from "./workspace.js";

export interface Scene {
  collection: Sandbox;
  random: Random;
  session: Session;
}

/** Picks the targets that a check applies to, each with whatever more the check needs to know about it. */
type Selector<T> = (target: Target, all: Target[]) => T | false | undefined;

export interface Definition extends Pick<Check, "name" | "rule" | "access"> {
  /** The check for one target, unless it does not apply. */
  bind(target: Target, all: Target[]): ((workspace: Workspace) => Promise<void>) | undefined;
}

/** A check that starts with the target's collection, below new parents of its own. */
export function check<T>(
  name: string,
  rule: Rule,
  select: Selector<T>,
  run: (scene: Scene, detail: T) => Promise<void>,
): Definition {
  return bareCheck(name, rule, select, async (workspace, target, detail) => {
    const { session } = workspace;
    await run({ collection: await sandboxFor(workspace, target), session, random: session.setup.random }, detail);
  });
}

/** A check for which nothing is created beforehand. */
export function bareCheck<T>(
  name: string,
  rule: Rule,
  select: Selector<T>,
  run: (workspace: Workspace, target: Target, detail: T) => Promise<void>,
): Definition {
  return {
    name,
    rule,
    bind(target, all) {
      const detail = select(target, all);
      return detail ? (workspace) => run(workspace, target, detail) : undefined;
    },
  };
}

export const withAccess = (access: Check["access"], definition: Definition): Definition => ({ ...definition, access });

/** Narrows a selector to whole collections. */
export function where<T>(select: (target: Target, all: Target[]) => T | false | undefined): Selector<T> {
  return (target, all) => !target.filter && select(target, all);
}

export const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

export const on = {
  /** Whole and filtered collections. */
  listings: (): boolean => true,
  collections: ({ filter }: Target): boolean => !filter,
  topLevel: ({ filter, model }: Target): boolean => !filter && model.parent === undefined,
  nested: ({ filter, model }: Target): boolean => !filter && model.parent !== undefined,
  changeable: ({ isChangeable }: Target): boolean => isChangeable,
  filters: ({ filter }: Target): Field | undefined => filter,
  /** For a check that is about the server as a whole. */
  first: (target: Target, all: Target[]): boolean => target === all[0],
  items: ({ hasItemStream }: Target): boolean => hasItemStream,
};
