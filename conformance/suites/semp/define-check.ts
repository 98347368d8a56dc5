import type { ApiName } from "../../../runtime/contract/contract.js";
import type { Rule } from "../../results/report.js";
import type { Check } from "../../runner/check.js";
import type { Api } from "./api.js";
import type { Kind, Model } from "./model.js";
import type { Targets } from "./targets.js";
import { freeAttributes } from "./values.js";
import { Workspace } from "./workspace.js";

export type Definition = (model: Model, targets: Targets) => Check[];
type Selector = (targets: Targets, model: Model) => Kind[];

/** A check that makes objects of each selected type. */
export function check(
  name: string,
  rule: Rule,
  select: Selector,
  run: (space: Workspace, kind: Kind) => Promise<void>,
): Definition {
  return (model, targets) =>
    select(targets, model).map((kind) => ({
      name,
      rule,
      target: kind.path,
      run: (session) => run(new Workspace(model, targets, session, name.startsWith("envelope/")), kind),
    }));
}

/** A check that only reads, on each API that it suits. */
export function readingCheck(
  name: string,
  rule: Rule,
  suits: (model: Model, api: ApiName) => unknown,
  run: (api: Api, space: Workspace) => Promise<void>,
): Definition {
  return (model, targets) =>
    model.apis
      .filter((api) => suits(model, api))
      .map((api) => ({
        name,
        rule,
        target: api,
        access: "reads",
        run(session) {
          const space = new Workspace(model, targets, session, true);
          return run(space.api(api), space);
        },
      }));
}

export const isChangeable = (kind: Kind, model: Model): boolean =>
  model.route("config", "PATCH", kind.itemPath) !== undefined && freeAttributes(kind.attributes).length > 0;

export const on = {
  all: ({ all }: Targets): Kind[] => all,
  main: ({ main }: Targets): Kind[] => (main ? [main] : []),
  some:
    (suits?: (kind: Kind, model: Model) => unknown): Selector =>
    (targets, model) =>
      targets.some((kind) => !suits || suits(kind, model)),
  mainIf:
    (suits: (kind: Kind, model: Model) => unknown): Selector =>
    ({ main }, model) =>
      main && suits(main, model) ? [main] : [],
};
