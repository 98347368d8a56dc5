import { once } from "node:events";
import type { Writable } from "node:stream";

/** Sees each chunk before it is passed on. To stop the stream there, it gives how many bytes may still go. */
export type Tap = (chunk: Buffer) => Promise<number | undefined>;

/** Copies each chunk as it comes, at the reader's pace. It resolves to whether the source came to its end. */
export async function passOn(
  source: AsyncIterable<Buffer>,
  target: Writable,
  signal: AbortSignal,
  tap?: Tap,
): Promise<boolean> {
  for await (const chunk of source) {
    const allowed = await tap?.(chunk);
    const hasRoom = target.write(chunk.subarray(0, allowed));
    if (allowed !== undefined) return false;
    if (!hasRoom) await once(target, "drain", { signal });
  }
  return true;
}
