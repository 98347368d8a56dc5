import { preview } from "../../../../runtime/base/json.js";
import { demand, demandSame } from "../answer.js";
import { check, on, readingCheck } from "../define-check.js";
import { codes, rules } from "../rules.js";

/** Each response is judged as it arrives, so these mostly ask for one of each sort. */
export const envelopeChecks = [
  check("envelope/object", rules.meta, on.main, async (space, kind) => {
    const own = await space.make(kind);
    (await space.config.get(own.path)).shows(own.identity, rules.shape);
    (await space.config.delete(own.path)).ok(rules.status);
  }),

  check("envelope/collection", rules.shape, on.main, async (space, kind) => {
    const { home } = await space.draft(kind);
    const before = await space.config.list(home);
    if (!kind.builtIn) demandSame(before, [], `the data of the new collection ${home}`);
    for (let count = 0; count < 3; count += 1) await space.make(kind);
    demandSame((await space.config.list(home)).length, before.length + 3, `the number of objects in ${home}`);
  }),

  readingCheck(
    "envelope/error",
    rules.error,
    (model, api) => model.scope && model.route(api, "GET", model.scope.itemPath),
    async (api, space) => {
      (await api.get(`${space.model.scope?.path ?? ""}/${space.newName()}`)).refused(codes.notFound, rules.missing);
    },
  ),

  readingCheck(
    "envelope/unknown-path",
    rules.status,
    () => true,
    async (api) => {
      (await api.get("/noSuchCollection")).refused();
    },
  ),

  readingCheck(
    "envelope/about",
    rules.about,
    (model, api) => model.route(api, "GET", "/about/api"),
    async (api, { model }) => {
      const { platform, sempVersion } = (await api.get("/about/api")).ok().object;
      demand(typeof platform === "string", "/about/api to give a platform", `it is ${preview(platform)}`);
      demand(/^\d+\.\d+/.test(String(sempVersion)), "a sempVersion such as 2.49", `it is ${preview(sempVersion)}`);
      const others = model.routes.filter(({ path, method }) => method === "GET" && /^\/about[^{]*$/.test(path));
      for (const { path } of others.filter((route) => route.api === api.name)) (await api.get(path)).ok();
    },
  ),
];
