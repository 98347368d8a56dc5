import { exampleOf, type Field, isNumeric, RecordFields } from "../../../common/contract/record-fields.js";
import { plainName } from "../../../common/contract/words.js";
import { pointerTo } from "../../../runtime/base/json.js";
import type { PageFill, Paging, Parameter } from "../../../runtime/contract/contract.js";
import type { NamedSchemas, Schema } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Guess } from "../../model/findings.js";
import { guessEach } from "./record-view.js";

type Fills = Record<string, Guess<PageFill>>;
type Place = Pick<Field, "flat" | "types"> & { name: string; holder: string };

/** How a request asks for a page. `takesToken` is whether a parameter can hold any text. */
export interface PageStyle extends Paging {
  takesToken: boolean;
}

const flags: [PageFill, RegExp][] = [
  ["hasMore", /more|next|^(is)?truncated$/],
  ["isLast", /^((is)?last(page)?|done|endof\w+)$/],
];
const numbers: [PageFill, RegExp][] = [
  ["pages", /pages|^(pagecount|lastpage|totalpage)$/],
  ["remaining", /^remaining/],
  ["nextPage", /^nextpage(number)?$/],
  ["nextOffset", /^next(page)?(offset|start|skip)/],
  ["nextToken", /^(next(page)?)?(cursor|token|after)$|^nextid$/],
  ["previousPage", /^prev(ious)?page(number)?$/],
  ["page", /^((current)?page(number|num|no|index)?|number)$/],
  ["size", /^(limit|(items|results)?perpage|pagesize|pagelen|maxresults)$/],
  ["offset", /^(offset|skip|start(at|index|position)?)$/],
  ["lastId", /^lastid$/],
  ["firstId", /^firstid$/],
  ["total", /total|(?<!ac|dis)count|^(num)?(results|found|hits)$/],
  ["count", /^(size|numberofelements|returned)$/],
];
const url = "(page)?(url|uri|link|href|path)";
const texts: [PageFill, RegExp][] = [
  ["nextUrl", new RegExp(`next(records)?${url}$`)],
  ["previousUrl", new RegExp(`^prev(ious)?${url}$`)],
  ["firstUrl", new RegExp(`^first${url}$`)],
  ["lastUrl", new RegExp(`^last${url}$`)],
  ["selfUrl", /^(self|current)?(url|uri|href)$|^self(link)?$/],
  ["previousToken", /^(prev(ious)?(page)?(cursor|token|before|iterator)|before(cursor)?)$/],
  [
    "nextToken",
    /^(next(page)?|end|after|continuation|pagination|paging)(cursor|token|marker|after|offset|key|id)$|^(cursor|after|continue|continuation|bookmark|offset)$/,
  ],
  ["firstId", /^firstid$/],
  ["lastId", /^lastid$/],
];
const links: Record<string, PageFill> = { next: "nextUrl", prev: "previousUrl", first: "firstUrl", last: "lastUrl" };

function fillOf({ name, holder, flat, types }: Place, style: PageStyle): PageFill | undefined {
  const isInLink = /^(next|prev(ious)?|first|last|self)(page)?$/.test(holder);
  const full = isInLink ? holder + name : name;
  const among = (table: [PageFill, RegExp][]): PageFill | undefined => table.find(([, names]) => names.test(full))?.[0];
  if (types.includes("boolean")) return among(flags);
  if (types.includes("array")) return name === "links" || name === "link" ? "links" : undefined;
  if (types.includes("object"))
    return /^next(page)?$/.test(name) ? "next" : /^prev(ious)?(page)?$/.test(name) ? "previous" : undefined;
  if (isNumeric({ types }) && !types.includes("string"))
    return full === "next" ? (style.page ? "nextPage" : style.after ? "nextToken" : "nextOffset") : among(numbers);
  if (name === "resourceversion") return "version";
  if (name === "key" && holder === "meta") return "listKey";
  const [, side] = /^(next|prev|first|last)(?:ious)?(?:page)?$/.exec(full) ?? [];
  if (side === undefined) {
    const isAskedFor = style.after?.some((each) => [full, full.replace(/^next/, "")].includes(plainName(each)));
    return among(texts) ?? (isAskedFor ? "nextToken" : undefined);
  }
  const isUrl =
    /links|pages/.test(holder) ||
    /ur[il]/.test(flat.format ?? "") ||
    /^(https?:|\/)/.test(String(exampleOf(flat))) ||
    /\b(url|uri|link)\b/i.test(String(flat.description));
  if (isUrl || !style.takesToken) return links[side];
  return side === "next" ? "nextToken" : side === "prev" ? "previousToken" : undefined;
}

function guessesFor(places: (readonly [string, Place])[], style: PageStyle): Fills {
  const fills = guessEach(places, (_key, place) => {
    const value = fillOf(place, style);
    return value && { value, reason: "it has a usual name for that" };
  });
  // Beside a total, a `count` is that of the page.
  const hasTotal = places.some(([key, { name }]) => name.includes("total") && fills[key]?.value === "total");
  for (const [key, { name }] of places) {
    const fill = fills[key];
    if (fill?.value === "total" && hasTotal && name === "count") fill.value = "count";
    if (fill?.value === "count" && name === "size" && style.size?.includes("size")) fill.value = "size";
  }
  return fills;
}

const maxDepth = 3;
/** An object with more fields is some record, and tells nothing of pages. */
const maxHolderFields = 20;

/** The fields around a listing's records that tell of the page and its neighbours. */
export function guessPageFields(body: Schema, style: PageStyle, schemas: NamedSchemas): Fills {
  const fields = RecordFields.of(body, schemas);
  const all = [...fields.top];
  for (const field of all) {
    const below = field.keys.length < maxDepth ? fields.below(field) : [];
    if (below.length <= maxHolderFields && !below.some(({ keys }) => keys.at(-1) === "id")) all.push(...below);
  }
  return guessesFor(
    all.map(({ keys, flat, types }) => {
      const [name = "", holder = ""] = keys.toReversed().map(plainName);
      return [pointerTo(keys), { name, holder, flat, types }] as const;
    }),
    style,
  );
}

export function guessPageHeaders(headers: Parameter[], style: PageStyle, schemas: NamedSchemas): Fills {
  const places = headers.flatMap(({ name: header, schema }) => {
    const name = plainName(header.replace(/^(x-)?(\w+-)??(pagination-|paging-)|^x-/i, ""));
    const { flat, types } = factsOf(schema, schemas);
    if (/rate|quota|retry|^link$/.test(name)) return [];
    // A header is often declared as text, whatever it holds.
    const isNumber = !/cursor|token/.test(name) && numbers.some(([, names]) => names.test(name));
    return [[header, { name, holder: "", flat, types: isNumber ? ["integer"] : [...types] }] as const];
  });
  return guessesFor(places, style);
}

/** Of those, what an answer with no records behind it needs, so that no client asks for a next page. */
export function onlyEndings(fills: Fills): Fills {
  const endings = Object.entries(fills).filter(([, { value }]) =>
    /^(next|previous|hasMore|isLast|remaining|lastUrl|firstUrl)/.test(value),
  );
  return endings.some(([, { value }]) => /^(next|hasMore|isLast)/.test(value)) ? Object.fromEntries(endings) : {};
}
