import { parseAccept, type Preference } from "../base/accept.js";
import { memoizeByObject } from "../base/memoize.js";
import type { Content, Parameter } from "../contract/contract.js";
import {
  agreementOf,
  concreteType,
  declaredType,
  essenceOf,
  eventStreamType,
  isInRange,
  mediaKindOf,
  settledType,
} from "../contract/media.js";

/** The declared media types that an Accept header allows, best first. With no header, the preferred one is first. */
export function acceptedTypes(content: Content, accept = ""): string[] {
  const offered = offeredTypes(content);
  if (accept === "*/*" || accept.trim() === "") return offered;
  const ranges = parseAccept(accept);
  const ranked = offered.map((type) => ({ type, ...matchOf(type, ranges, offered) }));
  const accepted = ranked
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight || b.agreement - a.agreement)
    .map(({ type }) => type);
  if (accepted.length > 0 || !ranges.some(asksForVendorJson)) return accepted;
  const isRefused = (type: string): boolean =>
    ranges.some(({ value, weight }) => weight === 0 && value === essenceOf(type));
  return offered.filter((type) => mediaKindOf(type) === "json" && !isRefused(type));
}

/** SDKs name JSON by a vendor's type or version, which contracts seldom list. One such as `.v3.raw` is not JSON. */
function asksForVendorJson({ value, weight }: Preference): boolean {
  return weight > 0 && /\+json$|^application\/vnd\..+\.(v\d+|json)$/.test(value);
}

/** The preferred one first. One is left out if a reader would take its Content-Type for another. */
export const offeredTypes = memoizeByObject((content: Content): string[] =>
  [...new Set([settledType(content) ?? [], Object.keys(content)].flat())].filter((type) => {
    const readAs = declaredType(content, concreteType(type));
    return (
      essenceOf(type) !== eventStreamType &&
      (readAs === type || readAs === undefined || (type.includes("*") && type !== "*/*"))
    );
  }),
);

/** The most specific range that covers a type gives it its weight (RFC 9110, 12.5.1). */
function matchOf(
  declared: string,
  ranges: readonly Preference[],
  offered: string[],
): { weight: number; agreement: number } {
  const type = essenceOf(declared);
  // With only one version on offer, a client that names another is still best served by it.
  const hasRivals = offered.some((other) => other !== declared && essenceOf(other) === type);
  const agreement = ({ parameters }: Preference): number => (hasRivals ? agreementOf(declared, parameters) : 0);
  const specificity = ({ value }: Preference): number => {
    if (value === type) return 4;
    if (value === "application/json" && type.endsWith("+json")) return 3;
    if (isInRange(type, value)) return value === "*/*" ? 1 : 2;
    return isInRange(value, type) ? 0 : -1;
  };
  const [best] = ranges
    .filter((range) => specificity(range) >= 0 && agreement(range) >= 0)
    .sort((a, b) => specificity(b) - specificity(a) || agreement(b) - agreement(a) || b.weight - a.weight);
  // A client that names a type with no parameter is best served by the one that has none.
  const isExact = best?.value === declared.toLowerCase();
  return { weight: best?.weight ?? 0, agreement: best ? agreement(best) + (isExact && hasRivals ? 0.5 : 0) : 0 };
}

/** What an Accept header allows, best first. */
export function wantedValues(header = ""): string[] {
  return parseAccept(header)
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ value }) => value);
}

/** A browser or a library sends these by itself, as a list of wishes and not as the one value that a schema describes. */
export function isNegotiated({ name, in: location }: Parameter): boolean {
  return location === "header" && /^accept-(language|encoding|charset)$/i.test(name);
}

/** The values that would meet such a header's wishes, best first. `choices` are those that the schema lists. */
export function negotiatedValues(header: string, choices: string[]): string[] {
  const primary = (tag: string): string => tag.toLowerCase().replace(/[-_].*/, "");
  return wantedValues(header).flatMap((wish) => [
    ...choices.filter((choice) => choice.toLowerCase().replace("_", "-") === wish),
    ...choices.filter((choice) => primary(choice) === primary(wish)),
    ...(wish === "*" ? [] : [wish.replace(/-..$/, (region) => region.toUpperCase()), primary(wish)]),
  ]);
}
