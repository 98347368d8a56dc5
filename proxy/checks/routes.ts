import type { Contract } from "../../runtime/contract/contract.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import { OperationRouter, type Routed } from "../../runtime/http/operation-router.js";
import { type Candidate, ChannelRouter } from "../../runtime/sockets/channel-router.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { queryOf } from "../../runtime/wire/raw-query.js";
import { checkedBodyLimit } from "../relay/body.js";

/** Finds what a request is for, below the contract's base path or else below the path of the upstream's URL. */
export class Routes {
  readonly #operations: OperationRouter[];
  readonly #channels: ChannelRouter[];

  constructor(contract: Contract, prefix: string) {
    const bases = prefix === contract.basePath ? [undefined] : [undefined, prefix];
    this.#operations = bases.map(
      (basePath) => new OperationRouter(contract, { basePath, bodyLimit: checkedBodyLimit }),
    );
    this.#channels = bases.map((basePath = contract.basePath) => new ChannelRouter({ ...contract, basePath }));
  }

  /** Or else a 404 or 405. */
  operationOf(request: HttpRequest): Routed | HttpError {
    let refusal: HttpError | undefined;
    for (const router of this.#operations) {
      try {
        return router.route(request, queryOf(request.url));
      } catch (error) {
        if (!(error instanceof HttpError)) throw error;
        if (refusal === undefined || error.status === 405) refusal = error;
      }
    }
    return refusal as HttpError;
  }

  channelsAt(transport: "websocket" | "lines", url: string): Candidate[] {
    return this.#channels.map((router) => router.find(transport, url)).find(({ length }) => length > 0) ?? [];
  }
}
