import type { JsonObject } from "../../../../runtime/base/json.js";
import { demand, demandMembers } from "../answer.js";
import { check, on } from "../define-check.js";
import { idOf } from "../model.js";
import { rules } from "../rules.js";
import { fits, freeAttributes, otherValue } from "../values.js";

type Term = [text: string, holds: (object: JsonObject) => boolean];

const comparisons: Record<string, (left: number, right: number) => boolean> = {
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};
/** As text they would sort differently. */
const numbers = [9, 10, 100, 10];
const endings = ["ab", "abc", "a.c", "b"];

const equality = (name: string, value: unknown, holds: Term[1] = (object) => object[name] === value): Term[] => [
  [`${name}==${String(value)}`, holds],
  [`${name}!=${String(value)}`, (object) => !holds(object)],
];

export const whereChecks = [
  check(
    "query/where",
    rules.where,
    on.mainIf((kind, model) => model.takes("config", kind.path, "where")),
    async (space, kind) => {
      const free = freeAttributes(kind.attributes);
      const number = free.find(
        ({ schema }) => schema.type === "integer" && numbers.every((each) => fits(schema, each)),
      );
      const flag = free.find(({ schema }) => schema.type === "boolean");
      const [id, stem] = [kind.id.field, space.newName()];
      let home = "";
      for (const [index, ending] of endings.entries()) {
        const values = {
          ...(number && { [number.name]: numbers[index] }),
          ...(flag && index % 2 === 0 && { [flag.name]: otherValue(flag) }),
        };
        ({ home } = await space.make(kind, { ...values, [id]: stem + ending }));
      }
      const matching = (pattern: string, expression: RegExp): Term[] =>
        equality(id, pattern, (object) => expression.test(String(object[id])));
      const byName = [
        ...matching(`${stem}a*`, new RegExp(`^${stem}a`)),
        ...equality(id, `${stem}ab`),
        ...equality(id, `${stem}a.c`),
        ...equality(id, stem),
        ...matching("*b", /b$/),
        ...matching(`${stem}*b*`, new RegExp(`^${stem}.*b`)),
      ];
      const byNumber = Object.entries(comparisons).flatMap(([operator, compare]): Term[] =>
        number ? [[`${number.name}${operator}10`, (object) => compare(Number(object[number.name]), 10)]] : [],
      );
      const byFlag = flag ? [...equality(flag.name, true), ...equality(flag.name, false)] : [];
      const together = [byName.slice(0, 1), byNumber.slice(-1), byFlag.slice(0, 1)].flat();
      const all = await space.config.list(home);
      const idsOf = (objects: JsonObject[]): string[] => objects.map((each) => idOf(kind, each));
      for (const terms of [
        ...[...byName, ...byNumber, ...byFlag].map((term) => [term]),
        together,
        byNumber.slice(-2),
      ]) {
        if (terms.length === 0) continue;
        const where = terms.map(([text]) => text);
        const expected = idsOf(all.filter((object) => terms.every(([, holds]) => holds(object))));
        // The attributes that are compared need not be among those selected.
        const query = terms.length > 1 ? { where, select: id } : { where };
        demandMembers(idsOf(await space.config.list(home, query)), expected, `where=${where.join(",")}`);
      }
    },
  ),

  check(
    "query/bad-where",
    rules.where,
    on.mainIf((kind, model) => model.takes("config", kind.path, "where")),
    async (space, kind) => {
      const { home } = await space.make(kind);
      // How such a term is refused is not confirmed, but no object satisfies it.
      for (const where of [kind.id.field, `${kind.id.field}>a`, "noSuchAttribute==1"]) {
        const answer = await space.config.get(home, { where });
        const holds = answer.reply.status === 400 || (answer.isOk && answer.objects.length === 0);
        demand(
          holds,
          `${answer.label} to be refused, or to find nothing`,
          `${answer.outcome} with ${answer.objects.length} objects`,
        );
      }
    },
  ),
];
