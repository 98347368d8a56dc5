import { createHash } from "node:crypto";
import type { JsonObject } from "../../../runtime/base/json.js";
import { queryOf } from "../../../runtime/wire/raw-query.js";
import type { Call } from "./call.js";
import { refuse } from "./refuse.js";

const defaultCount = 10;
const markLength = 8;

/**
 * One page of a collection in the order of its ids (S38, S39). A cursor holds the last id sent and no state, so
 * whatever others write, the next page starts right after it.
 */
export class Page {
  readonly size: number;
  readonly after: string | undefined;

  constructor(private readonly call: Call) {
    const { parameters, paging } = call.route.operation;
    const { count = defaultCount, cursor = "" } = call.query as { count?: number; cursor?: string };
    const { maxSize = Infinity } = paging ?? {};
    if (count > maxSize) refuse("INVALID_PARAMETER", `count must be at most ${maxSize}, but is ${count}`);
    this.size = parameters.some(({ name }) => name === "cursor") ? count : Infinity;
    this.after = cursor === "" ? undefined : Buffer.from(cursor.slice(markLength), "base64url").toString();
    if (this.after !== undefined && this.#cursorAfter(this.after) !== cursor)
      refuse("PARSE_ERROR", "cursor is not a cursorQuery that this collection gave");
  }

  /** `meta.paging`, for the page that follows an id. */
  next(lastId: string): JsonObject {
    const cursorQuery = this.#cursorAfter(lastId);
    const kept = [...queryOf(this.call.request.url)].flatMap(([name, values]) =>
      name === "cursor" ? [] : values.map((value) => `${name}=${value}`),
    );
    const query = [...kept, `cursor=${cursorQuery}`].join("&");
    return { cursorQuery, nextPageUri: `${this.call.uriOf(this.call.identity)}?${query}` };
  }

  #cursorAfter(id: string): string {
    const { route, identity } = this.call;
    const mark = createHash("sha256")
      .update(JSON.stringify([route.path, identity, id]))
      .digest("hex");
    return mark.slice(0, markLength) + Buffer.from(id).toString("base64url");
  }
}
