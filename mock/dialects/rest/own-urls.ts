import { isObject } from "../../../runtime/base/json.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { type HttpRequest, rootOf } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";

const followedKeys = /^_?(self|next|prev|previous|first|last)(_?page)?_?(link|url|uri|href)?$/i;
/** Examples often have `http` where the server has `https`. */
const withoutScheme = (url: string): string => url.replace(/^https?:/, "");

/** Moves to the mock's origin the URLs in an answer that would lead a client to the real API. */
export class OwnUrls {
  readonly #servers: string[];

  constructor({ servers }: Contract) {
    this.#servers = servers
      .filter((url) => /^https?:\/\//.test(url))
      .map((url) => withoutScheme(url).replace(/\/$/, ""));
  }

  /** The same body if it has none. `isUsers` tells the fields that requests write, which come back as they were sent. */
  in(body: unknown, request: HttpRequest, isUsers: (name: string) => boolean = () => false): unknown {
    if (!mayHoldUrl(body)) return body;
    const visit = (value: unknown, isFollowed: boolean): unknown => {
      if (typeof value === "string") {
        const isMoved =
          value.startsWith("http") &&
          (isFollowed || this.#isOfTheApi(value)) &&
          !value.startsWith(`${rootOf(request)}/`);
        return isMoved ? value.replace(/^https?:\/\/[^/?#]*/, () => rootOf(request)) : value;
      }
      if (Array.isArray(value)) {
        const items = value.map((item) => visit(item, false));
        return items.some((item, index) => item !== value[index]) ? items : value;
      }
      if (!isObject(value)) return value;
      const isLink = isFollowed || (typeof value.rel === "string" && followedKeys.test(value.rel));
      let object = value;
      for (const [name, member] of Object.entries(value)) {
        if (typeof member === "string" ? !member.startsWith("http") : typeof member !== "object") continue;
        const moved = visit(member, followedKeys.test(name) || (isLink && /^(href|url|uri)$/.test(name)));
        if (moved !== member && !isUsers(name)) object = { ...object, [name]: moved };
      }
      return object;
    };
    return visit(body, false);
  }

  #isOfTheApi(whole: string): boolean {
    const url = withoutScheme(whole);
    return this.#servers.some((server) => url.startsWith(server) && /^([/?#{]|$)/.test(url.slice(server.length)));
  }
}

function mayHoldUrl(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value === "string" && value.startsWith("http");
  if (Array.isArray(value)) return value.some(mayHoldUrl);
  for (const key in value) if (mayHoldUrl((value as Record<string, unknown>)[key])) return true;
  return false;
}

/** Some clients put their base URL before the link to a next page, which is already whole. */
export const dropRepeatedOrigin: Interceptor<HttpRequest> = (request, next) => {
  if (!request.url.includes("://")) return next(request);
  const origin = `/${rootOf(request)}/`;
  const at = request.url.indexOf(origin);
  if (at >= 0 && !request.url.slice(0, at).includes("?"))
    request.url = request.originalUrl = request.url.slice(at + origin.length - 1);
  return next(request);
};
