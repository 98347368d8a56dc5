import { documentLimits, formatSize } from "../../common/input/input-limits.js";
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
    return new TextDecoder().decode(Buffer.concat(chunks));
  } catch (error) {
    return new Error(messageOf((error as Error).cause ?? error));
  }
}
