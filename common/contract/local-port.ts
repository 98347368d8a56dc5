import type { Contract } from "../../runtime/contract/contract.js";

/** The port of the contract's localhost server, or else the one that Prism users know. */
export function localPort({ servers }: Contract): number {
  const ports = servers.map((url) => /^https?:\/\/(?:localhost|127\.0\.0\.1|\[::1\]):(\d+)/.exec(url)?.[1]);
  return Number(ports.find(Boolean) ?? 4010);
}
