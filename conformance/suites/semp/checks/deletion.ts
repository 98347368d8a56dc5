import { NotApplicable } from "../../../results/verdicts.js";
import { check, on } from "../define-check.js";
import { codes, rules } from "../rules.js";
import { encode } from "../uris.js";

export const deletionChecks = [
  check(
    "deletion/held",
    rules.held,
    ({ all }) => all.filter(({ holdsParent }) => holdsParent),
    async (space, kind) => {
      const { path, parent } = await space.make(kind);
      if (!parent) return;
      (await space.config.delete(parent.path)).refused(codes.notAllowed);
      (await space.config.get(path)).ok(rules.atomic);
      (await space.config.delete(path)).ok(rules.status);
      (await space.config.delete(parent.path)).ok();
    },
  ),

  // The contract does not say which cascades are confirmed, so a server may refuse any.
  check(
    "deletion/cascade",
    rules.cascade,
    on.some((kind) => kind.parent && !kind.holdsParent),
    async (space, kind) => {
      const { path, parent } = await space.make(kind);
      if (!parent) return;
      const answer = await space.config.delete(parent.path);
      if (answer.reply.status === 400) return void (await space.config.get(path)).ok(rules.atomic);
      answer.ok(rules.status);
      (await space.config.get(path)).refused(codes.notFound);
      await space.create(parent);
      (await space.config.get(path)).refused(codes.notFound);
    },
  ),

  // Never at the top level, where a faulty server would lose an object that is not ours.
  check(
    "deletion/built-in",
    rules.builtIn,
    ({ all }) => all.filter(({ builtIn, parent }) => builtIn && parent),
    async (space, kind) => {
      const { home } = await space.draft(kind);
      for (const path of (kind.builtIn ?? []).map((name) => `${home}/${encode(name)}`)) {
        if (!(await space.config.get(path)).isOk) throw new NotApplicable(`${path} did not come with its parent`);
        (await space.config.delete(path)).refused();
        (await space.config.get(path)).ok();
      }
    },
  ),

  check(
    "deletion/in-use",
    rules.inUse,
    on.some(({ uses }) => uses),
    async (space, kind) => {
      // S42 confirms only the use that the contract lists first.
      const [name = "", path] = Object.entries(kind.uses ?? {})[0] ?? [];
      const usedKind = space.targets.all.find((each) => each.path === path);
      if (!usedKind) throw new NotApplicable("the object that it uses cannot be created");
      const used = await space.make(usedKind);
      const user = await space.make(kind, { [name]: used.body[usedKind.id.field] });
      (await space.config.delete(used.path)).refused(codes.inUse);
      (await space.config.get(used.path)).ok(rules.atomic);
      (await space.config.delete(user.path)).ok(rules.status);
      (await space.config.delete(used.path)).ok();
    },
  ),
];
