import type { Contract } from "../runtime/contract/contract.js";
import type { ServerOptions } from "../runtime/server/server-options.js";
import type { Fixtures } from "./fixtures/fixtures-source.js";

export interface MockOptions extends Pick<ServerOptions, "keepAliveMs" | "onRequest" | "onError"> {
  contract: Contract;
  /** 0, the default, picks a free one. */
  port?: number;
  /** 127.0.0.1 by default. */
  host?: string;
  /** The records to start with. */
  fixtures?: Fixtures;
  /** Starts with no records, whatever `fixtures` says. */
  empty?: boolean;
  /** How many changes a cookie may lag behind before it expires. 100,000 by default. */
  logLength?: number;
}

export interface Mock {
  /** Where the contract's paths start, with no slash at the end: `http://127.0.0.1:49152`. */
  url: string;
  /** Ends open streams and frees the ports. */
  stop(): Promise<void>;
}
