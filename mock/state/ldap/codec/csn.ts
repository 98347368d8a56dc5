import { type Csn, generalizedTime } from "../../directory/entry.js";

/** A CSN as OpenLDAP writes it. `mark` is its last field: six hex digits, by which a run knows its own. */
export function formatCsn(csn: Csn, mark: string): string {
  return `${generalizedTime(csn).slice(0, -1)}.${String(csn % 1e6).padStart(6, "0")}Z#000000#000#${mark}`;
}

/** The moment that a generalized time or a CSN starts with. */
export function parseTime(text: string): Csn | undefined {
  const match = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?(?:[.,](\d+))?(Z|[+-]\d{4})/.exec(text);
  if (!match) return undefined;
  const [, year = "", month = "", day = "", hour = "", minute = "00", second = "00", fraction = "", zone = ""] = match;
  const milliseconds = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}`);
  return Number.isNaN(milliseconds) ? undefined : milliseconds * 1000 + Number(fraction.padEnd(6, "0").slice(0, 6));
}

/** The CSNs in a cookie such as `rid=001,csn=<CSN>;<CSN>`. */
export function csnsIn(cookie = ""): string[] {
  return /(?:^|,)csn=([^,]*)/.exec(cookie)?.[1]?.split(";") ?? [];
}
