import { lastKeyOf } from "../../../common/contract/field-path.js";
import { choicesOf, type Field, isScalar } from "../../../common/contract/record-fields.js";
import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import type { Filter, FilterRule, Generated } from "../../../runtime/contract/contract.js";
import type { Guess } from "../../model/findings.js";
import { isSteering, type Option } from "./parameters.js";
import { guessEach, type RecordView } from "./record-view.js";

type Rule = (option: Option, view: RecordView) => Guess<Filter> | undefined;

/** The name without what only says that it filters: `filter[status]`. */
function wordsOfFilter(name: string): string[] {
  const words = wordsInName(
    name.replace(/([<>])(=?)$/, (_, sign, equal) => ` ${sign === "<" ? "lt" : "gt"}${equal ? "e" : ""}`),
  );
  return words.slice(
    words.findIndex((word, index) => index === words.length - 1 || !/^(filters?|where|by|query|with)$/.test(word)),
  );
}

const byField: Rule = (option, { fields, schemas }) => {
  const name = wordsOfFilter(option.name)
    .join("_")
    .replace(/_(eq|equals|exact|in|is)$/, "");
  const exact = fields.top.find(({ keys }) => keys[0] === option.name);
  const field = exact ?? (isSteering(name) ? undefined : fields.meantBy(name));
  // The members of `created[gte]` say more than the whole.
  if (!field || (option.flat.properties && isScalar(field))) return undefined;
  const [offered, held] = [choicesOf(option.flat.items ?? option.schema, schemas), choicesOf(field.schema, schemas)];
  const areUnlike = offered.length > 0 && held.length > 0 && !offered.some((each) => held.includes(each));
  if (!exact && (areUnlike || option.types.includes("boolean") !== field.types.includes("boolean"))) return undefined;
  const isOpenState = offered.length === 0 && (held.length > 0 || /^(state|status)$/.test(name));
  const any = ["all", "any"]
    .flatMap((word) => {
      const spelled = offered.find((each) => typeof each === "string" && each.toLowerCase() === word) as
        string | undefined;
      return spelled ?? (isOpenState && word === "all" ? word : []);
    })
    .filter((word) => !held.includes(word));
  if (any.length === 0) return { value: field.path, reason: "it has the name of a field" };
  // A default narrows the listing only where a request can widen it again.
  const fallback = offered.length > 0 ? option.flat.default : undefined;
  const isNarrowed =
    typeof fallback === "string" &&
    !any.includes(fallback) &&
    (held.includes(fallback) || /^(state|status)$/.test(name));
  return {
    value: { field: field.path, any, ...(isNarrowed && { default: fallback }) },
    reason: `it has the name of a field, which cannot be ${any.join(" or ")}`,
  };
};

const comparisons: [FilterRule["match"], atEnd: RegExp, atStart?: RegExp][] = [
  ["gte", /^(gte|ge|min|from|since|start)$/, /^(min|minimum|from|since|start)$/],
  ["gt", /^(gt|after)$/, /^after$/],
  ["lte", /^(lte|le|max|to|until|end)$/, /^(max|maximum|to|until|end)$/],
  ["lt", /^(lt|before)$/, /^before$/],
  ["not", /^(ne|neq|not|nin)$/, /^(not|exclude)$/],
  ["prefix", /^(prefix|startswith)$/],
  ["contains", /^(i?contains|fuzzy|i?like|search|query)$/, /^search$/],
];

const byComparison: Rule = ({ name, types }, { fields, collection }) => {
  const words = wordsOfFilter(name);
  const timeOf = (kind: Generated): Field | undefined =>
    fields.at(Object.entries(collection.generated ?? {}).find(([, each]) => each === kind)?.[0] ?? "");
  for (const [match, atEnd, atStart] of types.includes("boolean") ? [] : comparisons) {
    const rest = atEnd.test(words.at(-1) ?? "") ? words.slice(0, -1) : atStart?.test(words[0] ?? "") && words.slice(1);
    if (!rest) continue;
    const time =
      /^(since|until|after|before)$/.test(words.join()) && !types.includes("integer")
        ? ((words[0] === "since" ? timeOf("updateTime") : undefined) ?? timeOf("creationTime"))
        : undefined;
    const field =
      time ??
      fields.named(`${rest.join("_")}_at`) ??
      fields.meantBy(rest.join("_")) ??
      (words.join() === "prefix" ? fields.named("name") : undefined);
    if (field && (match === "not" || (isScalar(field) && !field.types.includes("boolean"))))
      return { value: { field: field.path, match }, reason: "it names a field and a comparison" };
  }
  return undefined;
};

const bySelector: Rule = ({ name, flat, types }, { fields }) => {
  const [, subject] = /^(\w*?)(?:selector|filters?|where)$/.exec(plainName(name)) ?? [];
  if (subject === undefined || flat.enum || flat.properties || types.includes("boolean")) return undefined;
  const map = subject === "" || subject === "field" ? undefined : fields.meantBy(subject);
  if (!map && !/^(field|query|)$/.test(subject)) return undefined;
  return {
    value: { ...(map && { field: map.path }), match: "selector" },
    reason: "it is a usual name for a list of conditions",
  };
};

const byText: Rule = ({ name, flat, types }) =>
  /^(q|query|search(term|text|query|string)?|keywords?|(filter)?(term|text))$/.test(plainName(name)) &&
  !flat.enum &&
  !types.includes("object")
    ? { value: { match: "contains" }, reason: "it is a usual name for a search" }
    : undefined;

/** `all=true` shows what is not running too, and `include_archived=true` what is archived. */
const byLift: Rule = ({ name, types, flat }, { fields }) => {
  const [first = "", ...rest] = wordsInName(name);
  if (!types.includes("boolean") || flat.default === true) return undefined;
  const flags = [...fields.top, ...fields.ownNested].filter((field) => field.types.includes("boolean"));
  const flagNamed = (test: (flag: string) => boolean): Field | undefined =>
    flags.find(({ path }) => test(plainName(lastKeyOf(path)).replace(/^is/, "")));
  const isAll = plainName(name) === "all";
  const needed = isAll ? flagNamed((flag) => flag === "running" || flag === "active") : undefined;
  const hidden = isAll
    ? flagNamed((flag) => /^(archived|deleted|hidden)$/.test(flag))
    : /^(include|show|with)$/.test(first)
      ? flagNamed((flag) => flag.endsWith("ed") && nounOf(flag) === nounOf(rest.join("")))
      : undefined;
  const field = needed ?? hidden;
  return (
    field && {
      value: { field: field.path, match: "lift", default: String(field === needed) },
      reason: "it asks for records that the listing leaves out otherwise",
    }
  );
};

export function guessFilters(options: Option[], view: RecordView): Record<string, Guess<Filter>> {
  return guessEach(
    options.map((option) => [option.name, option] as const),
    (_name, option) =>
      [byLift, byField, bySelector, byText, byComparison].map((rule) => rule(option, view)).find(Boolean),
  );
}
