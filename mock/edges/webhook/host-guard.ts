import { lookup } from "node:dns";
import type { LookupFunction } from "node:net";
import { isLoopback } from "../http/loopback.js";
import { ForbiddenHost } from "./courier.js";

/** An entry is a host, a host with a port, or `*.` and a domain. */
export function isListed({ hostname, port, protocol }: URL, hosts: readonly string[]): boolean {
  const withPort = `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
  return hosts
    .map((each) => each.toLowerCase())
    .some((entry) =>
      [hostname, withPort].some((own) => (entry.startsWith("*.") ? own.endsWith(entry.slice(1)) : own === entry)),
    );
}

/** Whether a name under `localhost` leads to this machine is up to the resolver, so its answer is checked too. */
export const lookUpLoopback: LookupFunction = (hostname, options, done) => {
  lookup(hostname, { ...options, all: true }, (error, addresses) => {
    if (error) return done(error, "");
    const [first, ...others] = addresses.filter(({ address }) => isLoopback(address));
    if (!first) done(new ForbiddenHost(`${hostname} does not resolve to this machine. ${adviceFor(hostname)}`), "");
    else if (options.all) done(null, [first, ...others]);
    else done(null, first.address, first.family);
  });
};

export function adviceFor(hostname: string): string {
  return `To allow it, start the mock with --callback-host ${hostname}`;
}
