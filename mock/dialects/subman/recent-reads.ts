import type { FastifyRequest } from "fastify";
import { RepeatableResult } from "../../../runtime/http/encode-result.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import { isCurrent, type Located } from "../../state/directory/entry.js";
import type { Site } from "./site.js";

const maxReads = 100;

/** A client that polls a record gets the answer that was checked and serialised before, until the record changes. */
export class RecentReads {
  readonly #byUrl = new Map<string, { site: Site; located: Located; result: AnyResult }>();

  find({ url }: FastifyRequest, site: Site): AnyResult | undefined {
    const read = this.#byUrl.get(url);
    return read?.site === site && isCurrent(read.located) ? read.result : undefined;
  }

  keep({ url }: FastifyRequest, site: Site, located: Located, body: unknown): AnyResult {
    if (this.#byUrl.size >= maxReads) this.#byUrl.clear();
    const result = new RepeatableResult(200, body);
    this.#byUrl.set(url, { site, located, result });
    return result;
  }
}
