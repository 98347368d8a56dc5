import type { Contract } from "../contract/contract.js";
import { buildClient } from "./build-client.js";
import type { ClientOptions } from "./client-types.js";
import { digestContract } from "./digest/digest-contract.js";
import { forms } from "./forms.js";
import { streams } from "./http-stream.js";
import { pages } from "./paging/page-iterators.js";
import { readJsonLines } from "./read-json-lines.js";
import { sockets } from "./socket/channel-socket.js";

/** A client with every feature, for a whole Contract. The first release generated calls of it. */
export function contractClient(contract: Contract, options: ClientOptions): unknown {
  return buildClient(digestContract(contract), options, { forms, pages, streams, lines: readJsonLines, sockets });
}
