import type { Rule } from "../../../results/report.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { type Answer, demand } from "../answer.js";
import { type Attribute, bodyOf, siblingsOf } from "../attributes.js";
import { check, type Definition, on } from "../define-check.js";
import type { Kind } from "../model.js";
import { codes, rules } from "../rules.js";
import { freeAttributes, otherValue } from "../values.js";
import type { Own, Workspace } from "../workspace.js";
import { withRequired } from "./attributes.js";

/** A check of one object, on the first attributes that it suits: one each of the nested, write-only and other ones. */
function attributeCheck(
  name: string,
  rule: Rule,
  suits: (attribute: Attribute, kind: Kind) => unknown,
  run: (space: Workspace, own: Own, attribute: Attribute) => Promise<void>,
): Definition {
  const sortOf = ({ holder, access }: Attribute): string => (holder === undefined ? access : "nested");
  const pick = (kind: Kind): Attribute[] =>
    kind.attributes
      .filter((each) => ["read-write", "write-only"].includes(each.access) && otherValue(each) !== undefined)
      .filter((each) => suits(each, kind))
      .filter((each, _, all) => each === all.find((other) => sortOf(other) === sortOf(each)));
  const select = on.some((kind, model) => pick(kind).length > 0 && model.route("config", "PATCH", kind.itemPath));
  return check(name, rule, select, async (space, kind) => {
    const own = await space.make(kind);
    for (const attribute of pick(kind)) await run(space, own, attribute);
  });
}

function requireTaken(answer: Answer): void {
  if (answer.reply.status === 400)
    throw new NotApplicable(`the sample was refused. ${answer.label}: ${answer.outcome}`);
  answer.ok();
}

const needsSecret = (attribute: Attribute, { attributes }: Kind): boolean =>
  attribute.access === "read-write" &&
  attribute.default !== undefined &&
  attribute.requires.length > 0 &&
  siblingsOf(attribute, attribute.requires, attributes).filter(({ access }) => access === "write-only").length ===
    attribute.requires.length;

const flagsOn = (names: string[]): Record<string, boolean> => Object.fromEntries(names.map((name) => [name, true]));

export const dependencyChecks = [
  attributeCheck(
    "attributes/requires",
    rules.requires,
    // A broker may check other text, such as a name or a certificate, before it looks at the siblings.
    (each) => each.requires.length > 0 && (each.schema.type !== "string" || each.access === "write-only"),
    async (space, own, attribute) => {
      const alone = bodyOf([attribute], otherValue);
      await space.unchanged(own, async () => {
        (await space.config.write("PATCH", own.path, alone)).refused(codes.incomplete);
      });
      if (own.parent) {
        const draft = await space.draft(own.kind, alone);
        (await space.config.write("POST", draft.home, draft.body)).refused(codes.incomplete);
      }
      const whole = await space.config.write("PATCH", own.path, withRequired(attribute, own.kind));
      demand(whole.code !== codes.incomplete, `${whole.label} to be complete`, whole.outcome);
    },
  ),

  attributeCheck("attributes/requires-waived", rules.requires, needsSecret, async (space, own, attribute) => {
    const patch = (value: unknown): Promise<Answer> =>
      space.config.write(
        "PATCH",
        own.path,
        bodyOf([attribute], () => value),
      );
    (await patch(attribute.default)).ok();
    (await patch(otherValue(attribute))).refused(codes.incomplete);
    requireTaken(await space.config.write("PATCH", own.path, withRequired(attribute, own.kind)));
    (await patch(otherValue(attribute))).ok();
    (await patch(attribute.default)).refused(codes.incomplete);
  }),

  attributeCheck(
    "attributes/conflicts",
    rules.conflicts,
    (each, { attributes }) => siblingsOf(each, each.conflicts, attributes).length > 0,
    async (space, own, attribute) => {
      const { requires, conflicts } = attribute;
      const all = [attribute, ...siblingsOf(attribute, [...requires, ...conflicts], own.kind.attributes)];
      await space.unchanged(own, async () => {
        (await space.config.write("PATCH", own.path, bodyOf(all, otherValue))).refused();
      });
    },
  ),

  attributeCheck(
    "attributes/requires-disable",
    rules.requiresDisable,
    (each) => each.requiresDisable.length > 0 && each.access === "read-write",
    async (space, own, attribute) => {
      requireTaken(await space.config.write("PATCH", own.path, flagsOn(attribute.requiresDisable)));
      await space.unchanged(own, async () => {
        await space.config.write("PATCH", own.path, withRequired(attribute, own.kind));
      });
    },
  ),

  attributeCheck(
    "attributes/auto-disable",
    rules.autoDisable,
    (each, kind) => kind.parent && each.autoDisable.length > 0 && freeAttributes(kind.attributes).includes(each),
    async (space, own, attribute) => {
      const [change, flags] = [bodyOf([attribute], otherValue), flagsOn(attribute.autoDisable)];
      // First with the flag off, to show that the value is acceptable.
      requireTaken(await space.config.write("PATCH", own.path, change));
      requireTaken(await space.config.write("PATCH", own.path, { [attribute.name]: attribute.default, ...flags }));
      (await space.config.write("PATCH", own.path, change)).ok();
      (await space.config.get(own.path)).shows({ ...change, ...flags });
    },
  ),
];
