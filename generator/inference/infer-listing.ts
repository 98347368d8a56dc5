import { RecordFields } from "../../common/contract/record-fields.js";
import type { Operation, Paging, Sorting } from "../../runtime/contract/contract.js";
import type { Cursor } from "../documents/cursor.js";
import type { Findings, Guess } from "../model/findings.js";
import { responseOf } from "./collections/find-records.js";
import { guessFilters } from "./rules/filters.js";
import {
  guessDefaultSize,
  guessDefaultSort,
  guessFirstOffset,
  guessFirstPage,
  guessPaging,
  guessSort,
  pagingKeys,
  sortKeys,
} from "./rules/paging.js";
import { type Option, optionsOf } from "./rules/parameters.js";
import type { RecordView } from "./rules/record-view.js";
import { among, oneOrMore, readFilter } from "./stated-values.js";

/** Works out how a listing pages, sorts and filters, in place. */
export function inferListing(operation: Operation, view: RecordView, findings: Findings): void {
  const options = optionsOf(operation, view.schemas);
  const optionNamed = (name: string, place: Cursor): string =>
    among(
      name,
      options.map((option) => option.name),
      `a query parameter of ${operation.name}`,
      place,
    );
  const firstOf = (names: string[] = []): Option | undefined => options.find(({ name }) => names.includes(name));
  const decideNames = <Key extends string>(
    holder: string,
    keys: readonly Key[],
    guesses: Record<string, Guess<string[]>>,
  ): Partial<Record<Key, string[]>> => {
    const decided: Partial<Record<Key, string[]>> = {};
    for (const key of keys) {
      const names = findings.decide<string[] | false>([holder, key], guesses[key], (stated) =>
        stated.value === false ? false : oneOrMore(stated).map((each) => optionNamed(each.text(), each)),
      );
      if (names && names.length > 0) decided[key] = names;
    }
    return decided;
  };
  const isStated = (holder: string, name: string): boolean => findings.stated([holder, name]) !== undefined;
  const unclaimed = options.filter(
    ({ name }) => !isStated("filters", name) || findings.stated(["filters", name])?.value === false,
  );

  findings.stated(["paging"])?.allowKeys([...pagingKeys, "firstPage", "firstOffset", "defaultSize"]);
  const answer = RecordFields.of(responseOf(operation), view.schemas).all;
  const paging: Paging = decideNames("paging", pagingKeys, guessPaging(unclaimed, view, answer));
  const taken = pagingKeys.flatMap((key) => paging[key] ?? []);
  const [page, offset, size] = [firstOf(paging.page), firstOf(paging.offset), firstOf(paging.size)];
  const decideFirst = (key: string, guess: Guess<number> | undefined): number | undefined =>
    findings.decide(["paging", key], guess, (stated) =>
      stated.value === 0 || stated.value === 1 ? stated.value : stated.fail(`"${key}" must be 0 or 1.`),
    );
  if (page) paging.firstPage = decideFirst("firstPage", guessFirstPage(page));
  if (offset && decideFirst("firstOffset", guessFirstOffset(offset))) paging.firstOffset = 1;
  const defaultSize = findings.decide<number | false>(
    ["paging", "defaultSize"],
    size && guessDefaultSize(size),
    (stated) =>
      stated.value === false || (Number.isInteger(stated.value) && Number(stated.value) > 0)
        ? (stated.value as number | false)
        : stated.fail('"defaultSize" must be a whole number above 0, or false.'),
  );
  if (defaultSize) paging.defaultSize = defaultSize;
  operation.paging = Object.keys(paging).length > 0 ? paging : undefined;

  findings.stated(["sort"])?.allowKeys([...sortKeys, "default"]);
  const sort: Sorting = decideNames("sort", sortKeys, guessSort(unclaimed, view));
  taken.push(...sortKeys.flatMap((key) => sort[key] ?? []));
  const fallback = findings.decide<string | false>(
    ["sort", "default"],
    guessDefaultSort(firstOf(sort.by), firstOf(sort.order)),
    (stated) => (stated.value === false ? false : stated.text()),
  );
  if (fallback) sort.default = fallback;
  operation.sort = Object.keys(sort).length > 0 ? sort : undefined;

  const guesses = guessFilters(
    options.filter(({ name }) => !taken.includes(name)),
    view,
  );
  operation.filters = findings.decideEach(["filters"], guesses, (stated) => readFilter(stated, view), optionNamed);
}
