// JSON in which an integer beyond 2^53 is a bigint. Every other number is a number, so each value has one form.

type Holder = Record<string, unknown>;

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/** As `Number`, but exact for an integer that is written in digits. Past 1.8e308 it is Infinity, which bounds the work. */
export function parseExactNumber(text: string): number | bigint {
  const number = Number(text);
  return Number.isSafeInteger(number) || !Number.isFinite(number) || !/^[-+]?\d+$/.test(text) ? number : BigInt(text);
}

/** Written out, it lets the search skip ahead. */
const longDigits = new RegExp("\\d".repeat(16));
const mayHoldLongInteger = /(?:^|[\s:,[])-?\d{16}/;
const escapeOrQuoteOrLongInteger = /\\.|"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/** As `JSON.parse`, with the same errors. */
export function parseExactJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!longDigits.test(text) || !mayHoldLongInteger.test(text)) return value;
  let isInString = false;
  const quoted = text.replace(escapeOrQuoteOrLongInteger, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : `"${token}"`;
  });
  return quoted.length === text.length ? value : withDigitsFrom(JSON.parse(quoted), value);
}

/** The two differ only where `quoted` has an integer's digits. It loops, since the depth has not been checked yet. */
function withDigitsFrom(quoted: unknown, value: unknown): unknown {
  const root = { value };
  const pending: [Holder, Holder][] = [[root, { value: quoted }]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [holder, twin] = pair;
    for (const key of Object.keys(holder)) {
      const [member, digits] = [holder[key], twin[key]];
      if (typeof member === "object" && member !== null) pending.push([member as Holder, digits as Holder]);
      else if (typeof member === "number" && typeof digits === "string") holder[key] = parseExactNumber(digits);
    }
  }
  return root.value;
}

/** As `JSON.stringify`, and a bigint is written as its digits. */
export function toJson(value: unknown, indent?: number, replace?: (member: unknown) => unknown): string {
  try {
    return JSON.stringify(value, replace && ((_, member: unknown) => replace(member)), indent);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    // A replacer cannot write bare digits, so they go as a string with a mark that no data can foresee.
    const mark = Math.random().toString(36).slice(2);
    const withMark = (_: string, given: unknown): unknown => {
      const member = replace ? replace(given) : given;
      return typeof member === "bigint" ? `bigint:${mark}:${member}` : member;
    };
    return JSON.stringify(value, withMark, indent).replace(/"bigint:(\w*):(-?\d+)"/g, (whole, found, digits: string) =>
      found === mark ? digits : whole,
    );
  }
}

/** Turns each bigint in plain data into the nearest number, in place, for code whose types say `number`. */
export function roundIntegers(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  for (const key of Object.keys(value)) {
    const member = (value as Holder)[key];
    const rounded = roundIntegers(member);
    if (typeof member === "bigint") (value as Holder)[key] = rounded;
  }
  return value;
}
