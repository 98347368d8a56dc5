import { parseAccept, weightIn } from "../../../runtime/base/accept.js";
import type { Content } from "../../../runtime/contract/contract.js";
import { essenceOf, eventStreamType, preferredType } from "../../../runtime/contract/media.js";
import { HttpError } from "../../../runtime/http/http-error.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";

/** What a request asks of the mock itself, in the ways that Prism takes. */
export interface Preferences {
  code?: string;
  example?: string;
  isDynamic: boolean;
}

export function preferencesOf({ headers, url }: HttpRequest): Preferences {
  const query = url.includes("__") ? new URLSearchParams(url.replace(/^[^?]*/, "")) : undefined;
  const header = [headers.prefer ?? []].flat().join();
  const valueOf = (name: string): string | undefined => {
    const [, quoted, plain] = new RegExp(`(?:^|[,;\\s])${name}\\s*=\\s*(?:"([^"]*)"|([^,;]*))`, "i").exec(header) ?? [];
    return quoted ?? plain?.trim() ?? query?.get(`__${name}`) ?? undefined;
  };
  return header === "" && !query
    ? { isDynamic: false }
    : { code: valueOf("code"), example: valueOf("example"), isDynamic: valueOf("dynamic") === "true" };
}

/** The declared media type that an Accept header likes best. Undefined when the response has no body. */
export function negotiate(content: Content, accept = ""): string | undefined {
  const preferred = preferredType(content);
  if (preferred === undefined || accept.trim() === "") return preferred;
  const weightOf = (declared: string): number => {
    const type = essenceOf(declared);
    const covered = type.endsWith("/*")
      ? parseAccept(accept).find(({ value }) => type === "*/*" || value.startsWith(type.slice(0, -1)))
      : undefined;
    const ranges = [type, type.replace(/\/.*\+json$/, "/json"), type.replace(/\/.*/, "/*"), "*/*"];
    return weightIn(accept, ...ranges) ?? covered?.weight ?? 0;
  };
  const offered = [...new Set([preferred, ...Object.keys(content)])].filter(
    (type) => essenceOf(type) !== eventStreamType,
  );
  const [best] = offered.filter((type) => weightOf(type) > 0).sort((a, b) => weightOf(b) - weightOf(a));
  if (best === undefined) throw new HttpError(406, `header.Accept allows none of ${offered.join(", ")}`);
  return best;
}
