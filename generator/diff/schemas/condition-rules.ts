import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Schema, SchemaObject } from "../../../runtime/contract/schema.js";
import { areDisjoint } from "./choose-branch.js";
import { type Check, refusedBy } from "./finding.js";
import { triggers, writtenOut } from "./parts.js";
import type { Shape } from "./shape.js";

/** Each `if` and `not` of `to`, with `dependentRequired` and `dependentSchemas` among the former. */
export function compareConditions(check: Check): void {
  for (const part of check.to.conditions) ("if" in part ? compareIf : compareNot)(check, part);
}

/** Asks again for each outcome, with what both versions demand in that case. */
function compareIf(check: Check, part: SchemaObject): void {
  const { from, to } = check;
  const test = to.shapes.of([part.if as Schema]);
  const twins = from.conditions.filter((each) => {
    const own = from.shapes.of([each.if as Schema]);
    return "if" in each && check.includes(own, test) && check.includes(test, own);
  });
  const [given, wanted] = [from.without(twins), to.without(to.conditions)];
  const ownTest = (twins[0]?.if as Schema | undefined) ?? writtenOut(part.if as Schema, to.shapes.schemas);
  const outcomes = (keyword: string): Schema[] =>
    twins.length > 0
      ? twins.flatMap<Schema>((each) => (each[keyword] as Schema | undefined) ?? [])
      : [anyValueIn(to.shapes.of([part[keyword] as Schema]))];
  const trigger = triggers.get(part);
  if (part.then !== undefined) {
    const condition = trigger === undefined ? 'where its "if" holds' : `where ${trigger} is present`;
    check.descend(given.and(ownTest, ...outcomes("then")), wanted.and(part.if as Schema, part.then as Schema), {
      path: "",
      condition,
    });
  }
  if (part.else !== undefined && !check.includes(test, given.and(...outcomes("else")).without(from.conditions))) {
    const condition = 'where its "if" does not hold';
    check.descend(given.and(...outcomes("else"), { not: ownTest }), wanted.and(part.else as Schema), {
      path: "",
      condition,
    });
  }
}

/** A new condition is there to restrict its fields, so they do not count as fields that nobody sends. */
const anyValueIn = memoizeByObject(({ fields }: Shape): Schema =>
  fields.size === 0 ? true : { properties: Object.fromEntries([...fields].map((name) => [name, true])) },
);

function compareNot(check: Check, part: SchemaObject): void {
  const { from, to } = check;
  const excluded = to.shapes.of([part.not as Schema]);
  const earlier = from.all<Schema>("not").map((each) => from.shapes.of([each]));
  if (earlier.some((each) => check.includes(each, excluded))) return;
  if (excluded.alternatives?.every((each) => areDisjoint(from, each))) return;
  const isNew = to.shapes.age === "new";
  check.report({
    kind: "break",
    rule: isNew ? "not stricter" : "not looser",
    text: `${isNew ? "now excludes more" : "now excludes less"} with "not"`,
    causes: [["not"]],
    *candidates() {
      yield* from
        .without(from.conditions)
        .and(writtenOut(part.not as Schema, to.shapes.schemas))
        .samples();
      yield* excluded.values ?? excluded.samples();
    },
    shows: refusedBy(check, part),
  });
}
