import type { RequestLogEntry } from "../runtime/http/server-options.js";

let pending: string[] = [];

export function printRequest({ method, url, status, milliseconds, reason }: RequestLogEntry): void {
  const why = reason === undefined ? "" : `  ${printable(reason)}`;
  printLine(`${status} ${method} ${printable(url)} ${Math.round(milliseconds)} ms${why}`);
}

/** The lines of one turn of the event loop share one write, which would otherwise cost as much as the request. */
export function printLine(line: string): void {
  if (pending.push(line) === 1) setImmediate(flush);
}

function flush(): void {
  process.stdout.write(`${pending.join("\n")}\n`);
  pending = [];
}

export function printable(text: string): string {
  return /[^ -~]/.test(text) ? text.replace(/\p{Cc}/gu, " ") : text;
}
