import type { RequestLogEntry } from "../runtime/http/server-options.js";

let pending: string[] = [];

/** The lines of one turn of the event loop share one write, which would otherwise cost as much as the request. */
export function printRequest({ method, url, status, milliseconds, reason }: RequestLogEntry): void {
  const why = reason === undefined ? "" : `  ${printable(reason)}`;
  if (pending.push(`${status} ${method} ${printable(url)} ${Math.round(milliseconds)} ms${why}`) === 1)
    setImmediate(flush);
}

function flush(): void {
  process.stdout.write(`${pending.join("\n")}\n`);
  pending = [];
}

export function printable(text: string): string {
  return /[^ -~]/.test(text) ? text.replace(/\p{Cc}/gu, " ") : text;
}
