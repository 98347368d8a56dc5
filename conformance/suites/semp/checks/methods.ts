import { filterKeys, type JsonObject } from "../../../../runtime/base/json.js";
import type { Rule } from "../../../results/report.js";
import { type Answer, demandMembers, demandSame } from "../answer.js";
import { fullName, valueIn } from "../attributes.js";
import { check, isChangeable, on } from "../define-check.js";
import { idOf, type Kind, type Model } from "../model.js";
import { codes, rules } from "../rules.js";
import { freeAttributes, otherValue } from "../values.js";
import type { Own, Workspace } from "../workspace.js";

const takes = (method: string, kind: Kind, model: Model): boolean =>
  model.route("config", method, kind.itemPath) !== undefined;

/** The answer to a write has what was sent and defaults for the rest, and a read agrees with it. */
async function demandFresh(space: Workspace, own: Own, answer: Answer, sent: JsonObject, rule: Rule): Promise<void> {
  const { attributes } = own.kind;
  const isReadable = (name: string): boolean => attributes.some((each) => each.name === name && !each.isOptional);
  answer.shows({ ...own.identity, ...filterKeys(sent, isReadable) }, rule);
  for (const attribute of attributes.filter((each) => each.default !== undefined && !(each.name in sent))) {
    const value = valueIn(answer.object, attribute);
    if (value === undefined && attribute.isOptional) continue;
    if (attribute.access === "read-write" || attribute.access === "const")
      demandSame(value, attribute.default, `${fullName(attribute)} in the answer to ${answer.label}`, rule);
  }
  (await space.config.get(own.path)).showsOnly(answer.object, rules.result);
}

export const methodChecks = [
  check("methods/create", rules.create, on.all, async (space, kind) => {
    const own = await space.draft(kind);
    await demandFresh(space, own, await space.create(own), own.body, rules.create);
    // The top-level collection is other people's too, and may be long.
    if (kind.parent) {
      const ids = (await space.config.list(own.home)).map((each) => idOf(kind, each));
      demandMembers(
        ids.filter((id) => id === own.id),
        [own.id],
        `the list ${own.home}`,
      );
    }
    (await space.config.delete(own.path)).ok(rules.status);
    (await space.config.get(own.path)).refused(codes.notFound, rules.missing);
  }),

  check("methods/duplicate", rules.duplicate, on.some(), async (space, kind) => {
    const own = await space.make(kind);
    if (isChangeable(kind, space.model)) await space.change(own, 1);
    await space.unchanged(own, async () => {
      (await space.config.write("POST", own.home, own.body)).refused(codes.exists);
    });
  }),

  check("methods/update", rules.update, on.some(isChangeable), async (space, kind) => {
    const own = await space.make(kind);
    const before = (await space.config.get(own.path)).ok().object;
    const after = { ...before, ...(await space.change(own, 2)) };
    (await space.config.get(own.path)).showsOnly(after);
    (await space.config.write("PATCH", own.path, {})).showsOnly(after);
  }),

  check(
    "methods/replace",
    rules.replace,
    on.some((kind, model) => isChangeable(kind, model) && takes("PUT", kind, model)),
    async (space, kind) => {
      const own = await space.make(kind);
      const kept = Object.fromEntries(Object.entries(await space.change(own, 2)).slice(1));
      for (const body of [{ ...own.body, ...kept }, own.body])
        await demandFresh(space, own, await space.config.write("PUT", own.path, body), body, rules.replace);
      (await space.config.delete(own.path)).ok(rules.status);
      // The URL gives the id.
      const body = { ...filterKeys(own.body, (name) => !kind.idNames.includes(name)), ...kept };
      await demandFresh(space, own, await space.config.write("PUT", own.path, body), body, rules.replace);
    },
  ),

  check(
    "methods/keep-children",
    rules.replace,
    on.some((kind, model) => kind.parent && takes("PUT", kind.parent, model) && kind.parent.parent),
    async (space, kind) => {
      const child = await space.make(kind);
      if (child.parent) (await space.config.write("PUT", child.parent.path, child.parent.body)).ok();
      (await space.config.get(child.path)).shows(child.identity, rules.links);
    },
  ),

  check("methods/missing", rules.missing, on.some(), async (space, kind) => {
    const { config, model } = space;
    const own = await space.draft(kind);
    const [free] = freeAttributes(kind.attributes);
    const change = free ? { [free.name]: otherValue(free) } : {};
    const tryMember = async (path: string): Promise<void> => {
      if (takes("PATCH", kind, model)) (await config.write("PATCH", path, change)).refused(codes.notFound);
      (await config.get(path)).refused(codes.notFound);
      (await config.delete(path)).refused(codes.notFound);
    };
    await tryMember(own.path);
    if (!own.parent) return;
    (await config.delete(own.parent.path)).ok(rules.status);
    (await config.get(own.home)).refused(codes.notFound);
    (await config.write("POST", own.home, own.body)).refused(codes.notFound);
    if (takes("PUT", kind, model)) (await config.write("PUT", own.path, own.body)).refused(codes.notFound);
    await tryMember(own.path);
  }),

  check(
    "methods/not-offered",
    rules.offered,
    on.some(({ parent }) => parent),
    async (space, kind) => {
      const own = await space.make(kind);
      await space.unchanged(own, async () => {
        for (const method of ["PUT", "PATCH", "POST"].filter((each) => !takes(each, kind, space.model)))
          (await space.config.write(method, own.path, own.body)).declined();
        (await space.config.delete(own.home)).declined();
      });
    },
  ),
];
