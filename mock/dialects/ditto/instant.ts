const isoTime = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)$/i;

export const timeFields = ["_created", "_modified"];

/** D2. Anything that is not a time stays as it is. */
export function inUtc<T>(value: T): T | string {
  const [, seconds, fraction = "", zone = ""] = (typeof value === "string" && isoTime.exec(value)) || [];
  const time = seconds === undefined ? NaN : Date.parse(seconds + zone);
  return Number.isNaN(time) ? value : `${new Date(time).toISOString().slice(0, -5)}${fraction}Z`;
}

/** With nine decimals, so that the order of two texts is that of their times. */
export function comparableTime<T>(value: T): T | string {
  const utc = inUtc(value);
  if (typeof utc !== "string") return utc;
  return utc.replace(
    /(?<=:\d\d)(?:\.(\d+))?Z$/,
    (_, digits: string | undefined) => `.${(digits ?? "").padEnd(9, "0")}Z`,
  );
}
