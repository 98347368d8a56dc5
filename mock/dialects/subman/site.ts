import type { FastifyRequest } from "fastify";
import type { Contract } from "../../../runtime/contract/contract.js";
import { preview } from "../../../runtime/json.js";
import { splitUri } from "../../resources/references.js";
import { badRequest } from "../dialect.js";

const loopback = /^(localhost|127\.0\.0\.1|\[::1\])(?=:|$)/;

/** The server as one request addresses it. */
export class Site {
  /** What comes before the path in a URL. */
  readonly root: string;
  readonly #host: string;

  constructor(
    { protocol, host, socket }: FastifyRequest,
    readonly contract: Contract,
  ) {
    this.#host = /^[\w.-]+(:\d+)?$|^\[[\da-f:.]+\](:\d+)?$/i.test(host) ? host : `localhost:${socket.localPort ?? 80}`;
    this.root = `${protocol}://${this.#host}${contract.basePath}`;
  }

  /** The path of a URI on this server, under any loopback name or the contract's own. Undefined for another host. */
  ownPath(uri: string): string | undefined {
    const { host, path } = splitUri(uri, this.contract.basePath);
    if (host === undefined) return path;
    const ownHosts = [this.#host, ...this.contract.servers.flatMap((url) => splitUri(url, "").host ?? [])];
    return ownHosts.some((own) => normalHost(own) === normalHost(host)) ? path : undefined;
  }

  /** R8 */
  requireOwnPath(uri: string, field: string): string {
    const path = this.ownPath(uri);
    if (path === undefined) throw badRequest(`${field} must be on this server, ${this.root}, but is ${preview(uri)}`);
    return path;
  }
}

function normalHost(host: string): string {
  return host
    .toLowerCase()
    .replace(loopback, "localhost")
    .replace(/:(80|443)$/, "");
}
