import { apiNames } from "../../../common/dialects/semp/apis.js";
import type { ApiName, Contract } from "../../../runtime/contract/contract.js";
import { decodeOnce, segmentsOf } from "../../../runtime/contract/path-template.js";

/** A list is sent with literal commas between its entries. */
export type Query = Record<string, string | number | string[] | undefined>;

const apiSegment = /\/(?:__private_)?(?:config|monitor|action)(?:__)?$/;

/** S3: all but `A-Za-z0-9-_.~`. */
export function encode(value: unknown): string {
  return encodeURIComponent(String(value)).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function queryText(query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${[value].flat().map(encode).join(",")}`,
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}

/** Whether a URI names a path of an API. Its host and base may differ, as behind a proxy, and so may its spelling. */
export function leadsTo(uri: unknown, api: ApiName, path: string): boolean {
  if (typeof uri !== "string" || !URL.canParse(uri, "http://host")) return false;
  const partsOf = (segments: string[]): string =>
    JSON.stringify(segments.map((segment) => segment.split(",").map(decodeOnce)));
  const given = segmentsOf(new URL(uri, "http://host").pathname);
  const wanted = segmentsOf(path);
  const base = given.splice(0, given.length - wanted.length).join("/");
  const named = apiSegment.exec(`/${base}`)?.[0];
  const isOtherApi = apiNames.some((name) => name !== api && named?.includes(name));
  return !isOtherApi && partsOf(given) === partsOf(wanted);
}

/** Takes the address of all three APIs, or of any one, to the base that the contract's paths follow. */
export function baseOf({ basePath }: Contract, given: string): string {
  const own = apiSegment.exec(basePath)?.[0];
  if (own === undefined) return given.replace(apiSegment, "");
  const named = apiSegment.exec(given)?.[0];
  if (named === undefined) return given.endsWith(basePath.slice(0, -own.length)) ? given + own : given;
  const isSameApi = apiNames.some((name) => own.includes(name) && named.includes(name));
  return isSameApi ? given : given.replace(apiSegment, own);
}
