import { filterKeys, isObject } from "../../../../runtime/base/json.js";
import type { ApiName } from "../../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../../runtime/contract/media.js";
import { fieldsOf } from "../../../../runtime/contract/schema.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { demand, demandSame } from "../answer.js";
import { check, type Definition, isChangeable, on } from "../define-check.js";
import { idOf, type Kind, type Model } from "../model.js";
import { codes, rules } from "../rules.js";
import { demandPages, populate } from "./paging.js";

const isIn = (api: ApiName) => (kind: Kind, model: Model) => model.route(api, "GET", kind.itemPath) !== undefined;

/** The names of an object's actions that take no argument. */
function plainActions(kind: Kind, model: Model): string[] {
  return model
    .below("action", kind.itemPath)
    .filter(
      ({ method, operation }) =>
        method === "PUT" && fieldsOf(preferredSchema(operation.body?.content), model.contract.schemas).size === 0,
    )
    .map(({ segments }) => segments.at(-1) ?? "");
}

function agreement(name: ApiName): Definition {
  return check(`apis/${name}`, rules.agree, on.some(isIn(name)), async (space, kind) => {
    const api = space.api(name);
    const own = await space.make(kind);
    const changes = isChangeable(kind, space.model) ? await space.change(own, 2) : {};
    const answer = (await api.get(own.path)).ok();
    // Any attribute that does not identify the object may be left out.
    answer.shows(filterKeys({ ...own.identity, ...changes }, (key) => key in answer.object));
    const isListed = async (): Promise<boolean> =>
      (await api.list(own.home)).some((each) => idOf(kind, each) === own.id);
    const canList = own.parent && space.model.route(name, "GET", own.home);
    if (canList) demand(await isListed(), `${api.address(own.home)} to list ${own.id}`, "it does not");
    (await space.config.delete(own.path)).ok(rules.status);
    (await api.get(own.path)).refused(codes.notFound);
    if (canList) demand(!(await isListed()), `${api.address(own.home)} to lose ${own.id}`, "it is still listed");
  });
}

export const apiChecks = [
  agreement("monitor"),
  agreement("action"),

  check(
    "apis/monitor-paging",
    rules.paging,
    on.mainIf((kind, model) => model.takes("monitor", kind.path, "cursor")),
    async (space, kind) => {
      const { home, ids } = await populate(space, kind);
      for (const count of [undefined, 5]) await demandPages(space.api("monitor"), kind, home, { count }, ids);
    },
  ),

  check("apis/monitor-writes", rules.monitor, on.mainIf(isIn("monitor")), async (space, kind) => {
    const [own, draft, monitor] = [await space.make(kind), await space.draft(kind), space.api("monitor")];
    await space.unchanged(draft, async () => (await monitor.write("POST", draft.home, draft.body)).declined());
    await space.unchanged(own, async () => {
      for (const method of ["PATCH", "PUT"]) (await monitor.write(method, own.path, own.body)).declined();
      (await monitor.delete(own.path)).declined();
    });
  }),

  check(
    "apis/child-count",
    rules.childCount,
    on.some(
      (kind, model) => kind.parent && isIn("monitor")(kind.parent, model) && model.route("monitor", "GET", kind.path),
    ),
    async (space, kind) => {
      const { parent, home } = await space.make(kind);
      const monitor = space.api("monitor");
      const { collections } = (await monitor.get(parent?.path ?? "/")).ok(rules.agree).body;
      const entry = isObject(collections) ? collections[kind.segment] : undefined;
      if (isObject(entry) && entry.count !== undefined)
        demandSame(entry.count, (await monitor.list(home)).length, `collections.${kind.segment}.count`);
    },
  ),

  check(
    "apis/actions",
    rules.action,
    on.some((kind, model) => plainActions(kind, model).length > 0),
    async (space, kind) => {
      const [own, action] = [await space.make(kind), space.api("action")];
      const absent = await space.draft(kind);
      const refusals = [];
      const names = plainActions(kind, space.model);
      for (const name of names) {
        const path = `${own.path}/${name}`;
        (await action.get(path)).declined();
        (await space.config.write("PUT", path, {})).declined();
        (await action.write("PUT", `${absent.path}/${name}`, {})).refused(codes.notFound, rules.missing);
        const answer = await action.write("PUT", path, {});
        // The object's state may forbid it.
        if (answer.reply.status === 400) {
          refusals.push(answer);
          continue;
        }
        demandSame(answer.ok().body.data, undefined, `data in the answer to ${answer.label}`);
        (await action.write("PUT", path, { noSuchArgument: 1 })).refused(codes.unexpected, rules.unknown);
      }
      const [first] = refusals;
      if (!first || refusals.length < names.length) return;
      if (kind === space.targets.main && names.length > 1) first.ok();
      throw new NotApplicable(`every action was refused. ${first.label}: ${first.outcome}`);
    },
  ),
];
