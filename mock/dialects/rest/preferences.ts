import { didYouMean } from "../../../common/input/did-you-mean.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Content } from "../../../runtime/contract/contract.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { acceptedTypes, offeredTypes } from "../../../runtime/wire/negotiate.js";

/** What a request asks of the mock itself, in the ways that Prism takes. */
export interface Preferences {
  code?: string;
  example?: string;
  isDynamic: boolean;
}

/** An error about what was asked of the mock, which is no error of the API and so never takes the contract's form. */
export class PreferenceError extends HttpError {}

export function preferencesOf({ headers, url }: HttpRequest, isDynamicByDefault = false): Preferences {
  if (headers.prefer === undefined && !url.includes("__")) return { isDynamic: isDynamicByDefault };
  const query = url.includes("__") ? new URLSearchParams(url.replace(/^[^?]*/, "")) : undefined;
  const header = [headers.prefer ?? []].flat().join();
  const valueOf = (name: string): string | undefined => {
    const [, quoted, plain] = new RegExp(`(?:^|[,;\\s])${name}\\s*=\\s*(?:"([^"]*)"|([^,;]*))`, "i").exec(header) ?? [];
    return quoted ?? plain?.trim() ?? query?.get(`__${name}`) ?? undefined;
  };
  const [example, dynamic] = [valueOf("example"), valueOf("dynamic")];
  const isDynamic = dynamic === undefined ? isDynamicByDefault && example === undefined : dynamic === "true";
  return { code: valueOf("code"), example, isDynamic };
}

export function exampleNamed(name: string, examples: Record<string, unknown>): unknown {
  const example = getOwn(examples, name);
  if (example !== undefined) return example;
  throw new PreferenceError(
    404,
    `Prefer asks for the example "${name}", which this response does not have.${didYouMean(name, Object.keys(examples))}`,
  );
}

/** The declared media type that an Accept header likes best. Undefined when the response has no body. */
export function negotiate(content: Content, accept = ""): string | undefined {
  const [best] = acceptedTypes(content, accept);
  const offered = offeredTypes(content);
  if (best !== undefined || offered.length === 0) return best;
  throw new HttpError(406, `header.Accept allows none of ${offered.join(", ")}`);
}
