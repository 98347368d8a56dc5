import type { IncomingMessage } from "node:http";

export type Header = [name: string, value: string];

/** They describe one connection, and so end at a proxy (RFC 9110, 7.6.1). */
const hopByHop = ["connection", "keep-alive", "proxy-connection", "te", "trailer", "transfer-encoding", "upgrade"];

export function pairsOf(raw: string[]): Header[] {
  return raw.flatMap((name, index): Header[] => (index % 2 === 0 ? [[name, raw[index + 1] ?? ""]] : []));
}

/** The headers to pass on, in their order and spelling. `dropped` are in lower case. */
export function endToEndHeaders({ rawHeaders, headers }: IncomingMessage, dropped: string[] = []): Header[] {
  const named = (headers.connection ?? "").split(",").map((name) => name.trim().toLowerCase());
  // Without its length, a body would be read as the next message.
  const left = new Set([...hopByHop, ...dropped, ...named.filter((name) => name !== "content-length")]);
  return pairsOf(rawHeaders).filter(([name]) => !left.has(name.toLowerCase()));
}

export const upgradeHeaders: Header[] = [
  ["Connection", "Upgrade"],
  ["Upgrade", "websocket"],
];
