import { parseExactJson, toJson } from "../../../../runtime/base/exact-json.js";
import type { Position } from "./order.js";

/** The parameter that carries a token in a URL, where the listing has none that can. */
export const tokenParameter = "__cursor";

/** It names a place between records, not a count of them, so writes between two pages skip and repeat nothing. */
export interface PageToken {
  side: "after" | "before";
  position: Position;
  /** The page number or offset that it was given out with. */
  number: number;
}

export function encodeToken({ side, number, position }: PageToken): string {
  return Buffer.from(toJson([side === "after" ? 1 : 0, number, ...position])).toString("base64url");
}

export function decodeToken(text: unknown): PageToken | undefined {
  // Every token starts with `[0` or `[1`.
  if (typeof text !== "string" || !/^Wz[AE]/.test(text)) return undefined;
  try {
    const [side, number, ...position] = parseExactJson(Buffer.from(text, "base64url").toString()) as unknown[];
    return { side: side === 1 ? "after" : "before", number: Number(number), position };
  } catch {
    return undefined;
  }
}
