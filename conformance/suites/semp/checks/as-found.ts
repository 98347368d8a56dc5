import { filterKeys, type JsonObject } from "../../../../runtime/base/json.js";
import type { ApiName } from "../../../../runtime/contract/contract.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { demandMembers } from "../answer.js";
import type { Api } from "../api.js";
import { readingCheck } from "../define-check.js";
import { idOf, type Kind, type Model } from "../model.js";
import { codes, rules } from "../rules.js";
import type { Workspace } from "../workspace.js";
import { demandCountLimits, demandSize } from "./paging.js";

const scopeTakes = (parameter: string) => (model: Model, api: ApiName) =>
  model.scope !== undefined && model.takes(api, model.scope.path, parameter);

/** Reads a collection's first page and first object, and so on down. Other people may delete either meanwhile. */
async function descend(api: Api, model: Model, kind: Kind, home: string): Promise<void> {
  const route = model.route(api.name, "GET", home);
  if (!route || route.operation.deprecated) return;
  const page = await api.get(home);
  // A broker may lack a feature.
  if (page.reply.status === 400 && kind !== model.scope) return;
  if (model.takes(api.name, home, "count")) demandSize(page);
  const [first] = page.ok(rules.status).objects;
  const path = first && `${home}/${idOf(kind, first)}`;
  if (!first || !path || !model.route(api.name, "GET", path)) return;
  const answer = await api.get(path);
  if (answer.code === codes.notFound) {
    const isStillListed = (await api.get(home)).objects.some((each) => idOf(kind, each) === idOf(kind, first));
    if (!isStillListed) return;
  }
  answer.shows(
    filterKeys(first, (name) => kind.idNames.includes(name)),
    rules.links,
  );
  for (const child of model.childrenOf(kind)) await descend(api, model, child, `${path}/${child.segment}`);
}

/** Runs something that lists the top-level objects, and holds it to those that were there before and after. */
async function compare(
  api: Api,
  kind: Kind,
  subject: string,
  list: () => Promise<JsonObject[]>,
  keeps: (id: string) => boolean = () => true,
): Promise<void> {
  const idsOf = (objects: JsonObject[]): string[] => objects.map((each) => idOf(kind, each));
  const [before, found, after] = [
    idsOf(await api.list(kind.path)),
    idsOf(await list()),
    idsOf(await api.list(kind.path)),
  ];
  const steady = before.filter((id) => after.includes(id));
  demandMembers(
    found.filter((id) => steady.includes(id)),
    steady.filter(keeps),
    subject,
  );
}

async function firstOf(
  api: Api,
  { model: { scope } }: Workspace,
): Promise<{ kind: Kind; object: JsonObject; total: number }> {
  const objects = scope ? await api.list(scope.path) : [];
  if (!scope || !objects[0]) throw new NotApplicable("there is no object to read");
  return { kind: scope, object: objects[0], total: objects.length };
}

export const asFoundChecks = [
  readingCheck(
    "as-found/objects",
    rules.shape,
    () => true,
    async (api, { model }) => {
      if (model.route(api.name, "GET", "/")) (await api.get("/")).ok(rules.status);
      for (const kind of model.kinds.filter(({ parent, path }) => !parent && !path.includes("{")))
        await descend(api, model, kind, kind.path);
    },
  ),

  readingCheck("as-found/select", rules.select, scopeTakes("select"), async (api, space) => {
    const { kind } = await firstOf(api, space);
    const id = kind.id.field;
    for (const object of await api.list(kind.path, { select: id }))
      demandMembers(Object.keys(object), [id], `${api.address(kind.path)} with select=${id}`);
    (await api.get(kind.path, { select: "noSuchAttribute" })).refused(undefined, rules.badSelect);
  }),

  readingCheck("as-found/where", rules.where, scopeTakes("where"), async (api, space) => {
    const { kind, object } = await firstOf(api, space);
    for (const operator of ["==", "!="]) {
      const where = `${kind.id.field}${operator}${String(object[kind.id.field])}`;
      const keeps = (id: string): boolean => (id === idOf(kind, object)) === (operator === "==");
      await compare(api, kind, `where=${where}`, () => api.list(kind.path, { where }), keeps);
    }
  }),

  readingCheck("as-found/paging", rules.paging, scopeTakes("cursor"), async (api, space) => {
    const { kind, total } = await firstOf(api, space);
    await demandCountLimits(api, space.model, kind.path);
    const count = Math.ceil(total / 20);
    await compare(api, kind, `paging through ${api.address(kind.path)}`, async () => {
      const objects = [];
      for await (const page of api.pages(kind.path, { count })) {
        demandSize(page, count);
        objects.push(...page.objects);
      }
      return objects;
    });
  }),
];
