import { randomInt } from "node:crypto";
import type { IdRule } from "../../../runtime/contract/contract.js";
import { decodeOnce, segmentsOf } from "../../../runtime/contract/path-template.js";

const poolSize = 2 ** 17;

/** Addresses from 198.18.0.0/15, which is set aside for tests. Each is even, so that it can also start a /31. */
export class AddressPool {
  #next = randomInt(poolSize / 2) * 2;

  take(): string {
    const offset = (this.#next = (this.#next + 2) % poolSize);
    return `198.${18 + (offset >> 16)}.${(offset >> 8) & 255}.${offset & 255}`;
  }
}

/** An id as its URL spells it. */
export function segmentOf(id: string, { parts, separator, syntax }: IdRule): string {
  if (syntax === "percent-encoded") return id;
  return parts.length > 1 ? id.split(separator).map(encodeURIComponent).join(separator) : encodeURIComponent(id);
}

/** The path below the server's base that a `_url` names, whether it is absolute or relative. */
export function pathOf(url: string, base: string, from: string): string | undefined {
  if (!URL.canParse(url, base + from)) return undefined;
  const { pathname } = new URL(url, base + from);
  const basePath = new URL(base).pathname.replace(/\/$/, "");
  return pathname.startsWith(`${basePath}/`) ? pathname.slice(basePath.length) : pathname;
}

/** Whether a path or URL that the server gave names the given path. */
export function leadsTo(url: unknown, path: string, base: string): boolean {
  const given = typeof url === "string" ? pathOf(url, base, path) : undefined;
  return given !== undefined && JSON.stringify(plainSegments(given)) === JSON.stringify(plainSegments(path));
}

/** A path's segments with every difference in percent-encoding taken out. */
export function plainSegments(path: string): string[] {
  return segmentsOf(path).map((segment) => decodeOnce(decodeOnce(segment)));
}
