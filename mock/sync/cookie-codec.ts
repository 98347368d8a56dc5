import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import type { Directory } from "../directory/directory.js";
import type { Position } from "./feed.js";

/** Writes one stream's positions as cookies, and recognises only those. */
export class CookieCodec {
  readonly #tag: string;

  /** `stream` is equal for two requests exactly when they select the same entries. */
  constructor(
    private readonly directory: Directory,
    stream: string,
  ) {
    this.#tag = createHash("sha256").update(`${directory.identity} ${stream}`).digest("hex").slice(0, 10);
  }

  encode({ csn, inReplay, count }: Position): string {
    const text = `${this.#tag}.${csn}.${inReplay ? "r" : "c"}${count}`;
    return `${text}.${crc32(text).toString(36)}`;
  }

  /** Undefined for a cookie that is damaged, expired, or from another stream or run. */
  decode(cookie: string): Position | undefined {
    const [, csn, stage = ""] = cookie.split(".");
    const position = { csn: Number(csn), inReplay: stage.startsWith("r"), count: Number(stage.slice(1)) };
    return this.encode(position) === cookie && this.directory.log.canResumeFrom(position.csn) ? position : undefined;
  }
}
