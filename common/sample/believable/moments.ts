import type { SeededRandom } from "../seeded-random.js";
import { type Place, type Rule, ruleFor } from "./place.js";

/** Names of a point in time. */
export const momentNames =
  / (at|on|since|until)$|\b(date|time|datetime|timestamp|created|updated|modified|expire|expiry|expiration|deadline|birthday|birthdate|dob)$|\bdate of\b|(^|\.)date (\w+ed|sent|paid|due)$|\bperiod (start|end)$/;

/** Fixed, since the clock would make one seed give other values tomorrow. What comes later in life is later here. */
const periods: Rule<[string, string]>[] = [
  [/\b(birth\w*|born|dob)\b[^.]*$/, ["1960-01-01", "2005-01-01"]],
  [/\b(expir\w+|due|deadline|until|next|renew\w*|scheduled)\b[^.]*$/, ["2032-01-01", "2034-01-01"]],
  [/\b(creat\w+|start\w*|begin|since|from|first|joined|issued|opened)\b[^.]*$/, ["2024-01-01", "2025-07-01"]],
];
const otherwise = ["2025-07-01", "2026-01-01"] as const;

/** Seconds since 1970. */
export function momentAt(place: Place, random: SeededRandom): number {
  const [from, to] = ruleFor(periods, place) ?? otherwise;
  return Date.parse(from) / 1000 + random.below((Date.parse(to) - Date.parse(from)) / 1000);
}
