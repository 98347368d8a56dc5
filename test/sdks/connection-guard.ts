import { Socket } from "node:net";

/** Where a call of `Socket.connect` leads. `net.connect` passes its arguments as one array. */
function destinationOf(args: any[]): string {
  const [first, second] = args.flat();
  if (typeof first === "object") return first.path || `${first.host ?? "localhost"}:${first.port}`;
  return Number.isNaN(Number(first)) ? first : `${typeof second === "string" ? second : "localhost"}:${first}`;
}

/**
 * Refuses every connection of this process but those to one URL's address. HTTP, TLS and fetch all go through
 * `Socket.connect`, which is also what looks a name up, so a refused one causes no traffic at all.
 */
export function guardConnections(url: string) {
  const { host } = new URL(url);
  const { connect } = Socket.prototype;
  const refused: string[] = [];
  Socket.prototype.connect = function (this: Socket, ...args: any[]) {
    const destination = destinationOf(args);
    if (destination === host) return Reflect.apply(connect, this, args);
    refused.push(destination);
    // Writes then wait for the error, as they do for any connection that fails.
    Object.assign(this, { connecting: true });
    process.nextTick(() => this.destroy(new Error(`${destination} is not the mock, which is at ${host}`)));
    return this;
  };
  return { refused, remove: () => void (Socket.prototype.connect = connect) };
}
