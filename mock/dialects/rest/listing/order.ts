import { valueAt } from "../../../../common/contract/field-path.js";
import type { RecordFields } from "../../../../common/contract/record-fields.js";
import type { JsonObject } from "../../../../runtime/base/json.js";
import type { FieldPath, Sorting } from "../../../../runtime/contract/contract.js";
import type { Located } from "../../../state/directory/entry.js";
import { compare, textOf } from "./compare.js";
import { fieldMeantBy } from "./filters.js";

/** A record's place in a listing: its values in the sorted fields, and then when it was created. */
export type Position = unknown[];

const maxKeys = 10;

/** The order that a request asks for. Records that it does not tell apart are in the order of their creation. */
export class Order {
  readonly #keys: { path: FieldPath | undefined; sign: number }[];

  constructor(sort: Sorting = {}, given: JsonObject, fields: RecordFields) {
    const [by, order] = [firstGiven(sort.by, given), firstGiven(sort.order, given)];
    const isDescending = order === undefined ? undefined : /^(desc|true|-1)/i.test(textOf(order));
    const isUsuallyDescending = sort.order !== undefined && sort.default?.startsWith("-") === true;
    const terms = [by ?? sort.default ?? ""]
      .flat()
      .map(textOf)
      .join()
      .replace(/,(asc|desc)\b/gi, " $1")
      .split(",");
    this.#keys = terms.slice(0, maxKeys).map((term) => {
      const [, sign = "", name = "", word] =
        /^\s*([+-]?)(.*?)(?:[\s:_.-]?(asc|desc)(?:ending)?)?\s*$/is.exec(term.slice(0, 200)) ?? [];
      const said =
        word === undefined
          ? sign === "-" || /^(newest|latest|recent)/i.test(name) || undefined
          : word.toLowerCase() === "desc";
      return {
        path: name === "" ? undefined : fieldMeantBy(name, fields),
        sign: (isDescending ?? said ?? isUsuallyDescending) ? -1 : 1,
      };
    });
  }

  /** Equal for two that are the same. */
  get key(): unknown {
    return this.#keys;
  }

  positionOf({ entry: { attributes, node } }: Located): Position {
    const values = this.#keys.map(({ path }) => (path === undefined ? null : (valueAt(attributes, path) ?? null)));
    // Entries of an upstream may have been created in the same second.
    return [...values, node.created, `-${node.uuid.slice(0, 8)}`];
  }

  readonly compare = (a: Position, b: Position): number => {
    for (let index = 0; index < a.length; index++) {
      const order = a[index] === b[index] ? 0 : compare(a[index], b[index]);
      if (order !== 0) return order * ((this.#keys[index] ?? this.#keys[0])?.sign ?? 1);
    }
    return 0;
  };
}

export function firstGiven(names: string[] | undefined, given: JsonObject): unknown {
  return names
    ?.map((name) => (Object.hasOwn(given, name) ? given[name] : undefined))
    .find((value) => value !== undefined && value !== null && value !== "");
}
