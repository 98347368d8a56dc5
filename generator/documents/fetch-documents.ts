import { InputError } from "../../common/input/input-error.js";
import { documentLimits, formatSize } from "../../common/input/input-limits.js";
import { decodeText } from "../../common/input/read-text.js";
import { messageOf } from "../../runtime/base/json.js";

const timeoutMs = 30_000;

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** Reading is synchronous, so it stops with this at a URL that has yet to be fetched, and then starts again. */
export class NotFetched extends Error {
  constructor(readonly url: string) {
    super(url);
  }
}

/** The text of each URL, or why there is none. */
export type Fetched = ReadonlyMap<string, string | Error>;

/** For a URL that the user named, where there is nothing to go on with. */
export async function fetchDocument(url: string): Promise<string> {
  const parsed = URL.parse(url);
  // It is not repeated, since it may hold a password.
  if (!parsed || parsed.username !== "" || parsed.password !== "")
    throw new InputError("A document's URL must be valid, and have no login in it. Download such a document first.");
  const text = await fetchText(url);
  if (text instanceof Error) throw new InputError(`cannot be fetched: ${text.message}.`, { file: url });
  if (/^\s*<(!doctype|html)/i.test(text))
    throw new InputError("this is a web page. Give the URL of the YAML or JSON itself.", { file: url });
  return text;
}

export async function fetchText(url: string): Promise<string | Error> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(timeoutMs) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > documentLimits.bytes)
        throw new Error(`it is over ${formatSize(documentLimits.bytes)}, the limit for ${documentLimits.kind}`);
      chunks.push(chunk);
    }
    return decodeText(Buffer.concat(chunks), url);
  } catch (error) {
    return new Error(messageOf((error as Error).cause ?? error));
  }
}
