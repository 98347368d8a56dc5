import { preview } from "../../../../runtime/base/json.js";
import { type Answer, demand, demandMembers } from "../answer.js";
import { type Api, pagingOf } from "../api.js";
import { check, on } from "../define-check.js";
import { idOf, type Kind, type Model } from "../model.js";
import { rules } from "../rules.js";
import { leadsTo, type Query } from "../uris.js";
import type { Workspace } from "../workspace.js";

const defaultCount = 10;
const paged = on.mainIf((kind, model) => model.takes("config", kind.path, "cursor"));

const idsIn = (kind: Kind, { objects }: Answer): string[] => objects.map((each) => idOf(kind, each));

/** More objects than a default page holds. */
export async function populate(space: Workspace, kind: Kind): Promise<{ home: string; ids: string[] }> {
  const { home } = await space.draft(kind);
  const ids = (await space.config.list(home)).map((each) => idOf(kind, each));
  while (ids.length < defaultCount + 2) ids.push((await space.make(kind)).id);
  return { home, ids };
}

export function demandSize({ objects, label }: Answer, count = defaultCount): void {
  demand(
    objects.length <= count,
    `${label} to give at most ${count} objects`,
    `it gave ${objects.length}`,
    rules.count,
  );
}

/** `total` is the number of objects before any filter, which `meta.count` may also be. */
export async function demandPages(
  api: Api,
  kind: Kind,
  home: string,
  query: Query & { count?: number },
  ids: string[],
  total = ids.length,
): Promise<void> {
  const seen = [];
  for await (const page of api.pages(home, query)) {
    demandSize(page, query.count);
    const { count = total } = page.meta;
    demand(
      count === ids.length || count === total,
      `meta.count of ${page.label} to be ${ids.length}`,
      `it is ${preview(count)}`,
      rules.total,
    );
    seen.push(...idsIn(kind, page));
    if (seen.length > total) break;
  }
  demandMembers(seen, ids, `paging through ${api.address(home)} with ${preview(query)}`, rules.paging);
}

export async function demandCountLimits(api: Api, model: Model, path: string): Promise<void> {
  for (const count of [0, -1, "many"]) (await api.get(path, { count })).refused(undefined, rules.count);
  const most = model.route(api.name, "GET", path)?.operation.paging?.maxSize;
  if (most === undefined) return;
  (await api.get(path, { count: most })).ok(rules.count);
  (await api.get(path, { count: most + 1 })).refused(undefined, rules.count);
}

export const pagingChecks = [
  check(
    "paging/count",
    rules.count,
    on.some((kind, model) => kind.parent && model.takes("config", kind.path, "count")),
    async (space, kind) => {
      await demandCountLimits(space.config, space.model, (await space.make(kind)).home);
    },
  ),

  check("paging/cursor", rules.paging, paged, async (space, kind) => {
    const { home, ids } = await populate(space, kind);
    for (const count of [undefined, 1, 5, 6, ids.length]) await demandPages(space.config, kind, home, { count }, ids);
    // A cursor is opaque, so any text may be one. Only a fault of the broker's own is wrong.
    await space.config.get(home, { cursor: "not a cursor" });
  }),

  check("paging/next-page", rules.paging, paged, async (space, kind) => {
    const { home, ids } = await populate(space, kind);
    let page = (await space.config.get(home)).ok();
    const seen = idsIn(kind, page);
    for (let paging = pagingOf(page), left = 500; paging && seen.length <= ids.length; paging = pagingOf(page)) {
      const { nextPageUri } = paging;
      demand(leadsTo(nextPageUri, "config", home), `nextPageUri to lead to ${home}`, `it is ${preview(nextPageUri)}`);
      demand((left -= 1) > 0, `the pages of ${home} to end`, "they went on");
      // Only its query is used, so that no credentials go to another host.
      page = (await space.config.get(home + new URL(nextPageUri, "http://host").search)).ok();
      seen.push(...idsIn(kind, page));
    }
    demandMembers(seen, ids, `following nextPageUri from ${home}`);
  }),

  check("paging/filtered", rules.paging, paged, async (space, kind) => {
    const { home, ids } = await populate(space, kind);
    const left = ids.filter((_, index) => index % 3 === 1);
    const where = left.map((id) => `${kind.id.field}!=${decodeURIComponent(id)}`);
    const kept = ids.filter((id) => !left.includes(id));
    await demandPages(space.config, kind, home, { count: 3, where, select: kind.id.field }, kept, ids.length);
  }),

  check("paging/while-writing", rules.steadyPaging, paged, async (space, kind) => {
    const { home, ids } = await populate(space, kind);
    const walk = async (doing: string, steady: string[], disturb: (page: string[]) => Promise<void>): Promise<void> => {
      const seen: string[] = [];
      let rounds = 0;
      for await (const page of space.config.pages(home, { count: 3 })) {
        seen.push(...idsIn(kind, page));
        if (page.objects.length > 0 && (rounds += 1) <= 2) await disturb(idsIn(kind, page));
      }
      demandMembers(
        seen.filter((id) => steady.includes(id)),
        steady,
        `paging through ${home} while ${doing}`,
      );
    };
    await walk("objects are added at both ends", ids, async () => {
      for (const start of ["0", "z"]) await space.make(kind, { [kind.id.field]: start + space.newName() });
    });
    // The last object of a page is the one that a cursor is likely to name.
    const present = (await space.config.list(home)).map((each) => idOf(kind, each));
    await walk("those already seen are deleted", present, async (page) => {
      for (const id of page.slice(-2).filter((each) => each.includes(space.session.setup.prefix)))
        (await space.config.delete(`${home}/${id}`)).ok(rules.status);
    });
  }),
];
