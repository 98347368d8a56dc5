import { filterKeys, isObject, type JsonObject } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { demandSame } from "../answer.js";
import { type Attribute, bodyOf, siblingsOf, valueIn } from "../attributes.js";
import { check, isChangeable, on } from "../define-check.js";
import type { Kind } from "../model.js";
import { codes, rules } from "../rules.js";
import { otherValue, otherValues, wrongValues } from "../values.js";

const withAccess = ({ attributes }: Kind, access: Attribute["access"]): Attribute[] =>
  attributes.filter((each) => each.access === access && !each.holder && otherValue(each) !== undefined);

export const secretOf = (kind: Kind): Attribute | undefined =>
  withAccess(kind, "write-only").find(
    ({ schema, conflicts }) =>
      schema.type === "string" && !schema.enum && conflicts.length === 0 && Number(schema.maxLength ?? 0) < 1000,
  );

/** The attribute, with all that it requires. */
export const withRequired = (attribute: Attribute, { attributes }: Kind): JsonObject =>
  bodyOf([attribute, ...siblingsOf(attribute, attribute.requires, attributes)], otherValue);

/** Nothing confirms that a server returns only one side of a conflict, and both cannot be sent. */
function withoutConflicts(object: JsonObject, { attributes }: Kind): JsonObject {
  const isShown = (each: Attribute): boolean => valueIn(object, each) !== undefined;
  const torn = attributes.filter((each) => isShown(each) && siblingsOf(each, each.conflicts, attributes).some(isShown));
  return filterKeys(object, (name) => !torn.some((each) => (each.holder ?? each.name) === name));
}

export const attributeChecks = [
  check(
    "attributes/required",
    rules.required,
    on.some(({ parent }) => parent),
    async (space, kind) => {
      const own = await space.draft(kind);
      await space.unchanged(own, async () => {
        for (const omitted of Object.keys(own.body))
          (
            await space.config.write(
              "POST",
              own.home,
              filterKeys(own.body, (name) => name !== omitted),
            )
          ).refused();
      });
    },
  ),

  check("attributes/unknown", rules.unknown, on.some(isChangeable), async (space, kind) => {
    const own = await space.draft(kind);
    const attempt = (method: string, path: string, body: JsonObject): Promise<void> =>
      space.unchanged(own, async () => {
        (await space.config.write(method, path, { ...body, noSuchAttribute: 1 })).refused(codes.unexpected);
      });
    await attempt("POST", own.home, own.body);
    await space.create(own);
    const before = (await space.config.get(own.path)).object;
    const changes = await space.change(own, 1);
    await attempt(
      "PATCH",
      own.path,
      filterKeys(before, (name) => name in changes),
    );
    if (space.model.route("config", "PUT", own.path)) await attempt("PUT", own.path, own.body);
  }),

  check("attributes/invalid", rules.invalid, on.some(isChangeable), async (space, kind) => {
    const own = await space.make(kind);
    const before = (await space.config.get(own.path)).object;
    const changes = await space.change(own, 1);
    // A valid change goes first in each body, and must not be kept.
    const valid = filterKeys(before, (name) => name in changes);
    const free = withAccess(kind, "read-write").filter(({ requires }) => requires.length === 0);
    const byKeyword = new Map(
      free.flatMap((each) =>
        Object.entries(wrongValues(each)).map(([keyword, value]) => [keyword, { [each.name]: value }] as const),
      ),
    );
    await space.unchanged(own, async () => {
      for (const method of ["PATCH", "PUT"].filter((each) => space.model.route("config", each, own.path)))
        for (const wrong of byKeyword.values())
          (await space.config.write(method, own.path, { ...valid, ...wrong })).refused();
    });
    // A wrong name at the top level would not show whose object it is.
    const ids = kind.parent
      ? kind.attributes.filter(({ name, isRequired }) => isRequired && kind.idNames.includes(name))
      : [];
    const wrongIds = ids.flatMap((each) =>
      Object.values(wrongValues(each)).flatMap((value): JsonObject[] =>
        isObject(value) || value === "" ? [] : [{ [each.name]: value }],
      ),
    );
    for (const wrong of [...wrongIds, ...[...byKeyword.values()].slice(0, 3)]) {
      const draft = await space.draft(kind, wrong);
      (await space.config.write("POST", draft.home, draft.body)).refused();
    }
  }),

  check("attributes/write-back", rules.writeBack, on.some(), async (space, kind) => {
    const own = await space.make(kind);
    if (isChangeable(kind, space.model)) await space.change(own, 1);
    const { object } = (await space.config.get(own.path)).ok();
    const ignored = withAccess(kind, "read-only");
    const body = { ...withoutConflicts(object, kind), ...bodyOf(ignored, otherValue) };
    for (const method of ["PATCH", "PUT"].filter((each) => space.model.route("config", each, own.path)))
      (await space.config.write(method, own.path, body)).showsOnly(object);
    (await space.config.delete(own.path)).ok(rules.status);
    (await space.config.write("POST", own.home, body)).showsOnly(object);
  }),

  check(
    "attributes/const",
    rules.constant,
    on.some((kind, model) => withAccess(kind, "const").length > 0 && model.route("config", "PATCH", kind.itemPath)),
    async (space, kind) => {
      for (const attribute of withAccess(kind, "const").slice(0, 1)) {
        const [first, second = attribute.default] = otherValues(attribute);
        const own = await space.make(kind, { [attribute.name]: first });
        // Whether the change is refused or ignored is not confirmed.
        for (const method of ["PATCH", "PUT"]) {
          await space.config.write(method, own.path, { ...own.body, [attribute.name]: second });
          (await space.config.get(own.path)).shows({ [attribute.name]: first });
        }
      }
    },
  ),

  check("attributes/write-only", rules.writeOnly, on.some(secretOf), async (space, kind) => {
    const secret = secretOf(kind);
    if (!secret) throw new NotApplicable("it has no write-only text");
    const own = await space.draft(kind, withRequired(secret, kind));
    const answers = [await space.create(own), (await space.config.get(own.path)).ok()];
    for (const select of ["*", secret.name]) answers.push(await space.config.get(own.path, { select }));
    if (space.model.route("config", "PATCH", own.path))
      answers.push((await space.config.write("PATCH", own.path, withRequired(secret, kind))).ok());
    answers.push((await space.config.get(own.home)).ok());
    for (const { object, objects, label } of answers)
      for (const each of [object, ...objects])
        demandSame(each[secret.name], undefined, `${secret.name} in the answer to ${label}`);
  }),
];
