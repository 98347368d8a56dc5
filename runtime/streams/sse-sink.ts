import type { Channel, DialectName } from "../contract/contract.js";

export interface KeepAlive {
  frame: string;
  /** How long a stream may be silent. */
  afterMs: number;
}

/** How a stream looks on the wire, within what the SSE standard allows. */
export interface Framing {
  /** `nameLine` is empty for the default event. */
  frame(nameLine: string, id: string | undefined, data: string): string;
  keepAlive: KeepAlive | undefined;
}

const usual: Framing = {
  frame: (nameLine, id, data) => `${nameLine}${id === undefined ? "" : `id: ${id}\n`}data: ${data}\n\n`,
  keepAlive: { frame: ": keep-alive\n\n", afterMs: 15_000 },
};

/** D13, D14, D34 */
const ditto: Framing = {
  frame: (nameLine, id, data) => `${nameLine}data:${data}\n${id === undefined ? "" : `id:${id}\n`}\n`,
  keepAlive: { frame: "data:\n\n", afterMs: 1000 },
};

export function framingOf(dialect: DialectName, { stream }: Channel): Framing {
  if (dialect !== "ditto") return usual;
  return stream?.isFinite ? { ...ditto, keepAlive: undefined } : ditto;
}
