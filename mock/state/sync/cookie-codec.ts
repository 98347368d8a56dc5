import { createHash } from "node:crypto";
import type { Csn } from "../directory/entry.js";
import type { RecordStore } from "../resources/record-store.js";
import type { Position } from "./feed.js";

/** Writes one stream's positions as cookies, and recognises only those. */
export class CookieCodec {
  readonly #tag: string;

  /** `stream` is equal for two requests exactly when they select the same entries. */
  constructor(
    private readonly store: RecordStore,
    stream: string,
  ) {
    this.#tag = createHash("sha256").update(`${store.directory.identity} ${stream}`).digest("hex").slice(0, 10);
  }

  encode({ csn, inReplay, count, within }: Position): string {
    const stage = `${inReplay ? "r" : "c"}${count}${within === undefined ? "" : `-${within - csn}`}`;
    return `${this.#tag}.${csn}.${stage}.${checksumOf(csn, stage).toString(36)}`;
  }

  /** Undefined for a cookie that is damaged, expired, or from another stream or run. */
  async decode(cookie: string): Promise<Position | undefined> {
    const [, csn, stage, count, gap] = /^\w+\.(\d+)\.([rc])(\d+)(?:-(\d+))?\./.exec(cookie) ?? [];
    const within = gap === undefined ? undefined : Number(csn) + Number(gap);
    const position = { csn: Number(csn), inReplay: stage === "r", count: Number(count), within };
    if (csn === undefined || this.encode(position) !== cookie) return undefined;

    // The cookie may come from a replica that was ahead of this one.
    await this.store.committer.reach(within ?? position.csn);
    const { log } = this.store.directory;
    const isKnown = log.canResumeFrom(position.csn) && (within === undefined || log.next(position.csn)?.csn === within);
    return isKnown ? position : undefined;
  }
}

/** Finds a damaged cookie. It is worked out for each event of each stream, so it reads as little text as it can. */
function checksumOf(csn: Csn, stage: string): number {
  const mix = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
  let hash = mix(mix(1, csn / 2 ** 32), csn);
  for (let index = 0; index < stage.length; index++) hash = mix(hash, stage.charCodeAt(index));
  return hash >>> 2;
}
