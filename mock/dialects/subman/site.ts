import { preview } from "../../../runtime/base/json.js";
import { memoizeByText } from "../../../runtime/base/memoize.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { splitUri } from "../../state/resources/references.js";
import { badRequest } from "../dialect.js";

const loopback = /^(localhost|127\.0\.0\.1|\[::1\])(?=:|$)/;

/** One request after another names the same host. */
let latest: Site | undefined;

export function siteOf({ protocol, host, localPort, prefix = "" }: HttpRequest, contract: Contract): Site {
  if (latest?.contract === contract && latest.host === host && latest.protocol === protocol && latest.prefix === prefix)
    return latest;
  const isValid = /^[\w.-]+(:\d+)?$|^\[[\da-f:.]+\](:\d+)?$/i.test(host);
  return (latest = new Site(protocol, isValid ? host : `localhost:${localPort}`, contract, prefix));
}

/** The server as a request addresses it. */
export class Site {
  /** What comes before the path in a URL. */
  readonly root: string;
  readonly urlOf = memoizeByText((path) => this.root + path);
  readonly #hosts: string[];

  constructor(
    readonly protocol: string,
    readonly host: string,
    readonly contract: Contract,
    readonly prefix: string,
  ) {
    this.root = `${protocol}://${host}${prefix}${contract.basePath}`;
    this.#hosts = [host, ...contract.servers.flatMap((url) => splitUri(url, "").host ?? [])].map(normalHost);
  }

  /** The path of a URI on this server, under any loopback name or the contract's own. Undefined for another host. */
  ownPath(uri: string): string | undefined {
    const { host, path } = splitUri(uri, this.contract.basePath);
    return host === undefined || this.#hosts.includes(normalHost(host)) ? path : undefined;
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
