import { isIPv4 } from "node:net";

/** Takes an address to bind, or a URL's hostname. */
export function isLoopback(host: string): boolean {
  const address = host
    .toLowerCase()
    .replace(/^\[|\]$/g, "")
    .replace(/^::ffff:/, "");
  return /^(.+\.)?localhost$|^(::|(0+:){7})0*1$/.test(address) || (isIPv4(address) && address.startsWith("127."));
}
