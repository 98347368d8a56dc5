import type { IncomingMessage } from "node:http";
import type { Transform } from "node:stream";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { defaultBodyLimit } from "../../runtime/http/server-options.js";

/** A larger body is passed on unchecked. */
export const checkedBodyLimit = defaultBodyLimit;

/** What has been read of a body. The rest, if any, is still in its message. */
export interface HeldBody {
  bytes: Buffer;
  isWhole: boolean;
}

export const notHeld: HeldBody = { bytes: Buffer.alloc(0), isWhole: false };

/** Reads a body until it ends or passes the limit. It rejects if the peer leaves first. */
export async function holdBody(message: IncomingMessage): Promise<HeldBody> {
  if (Number(message.headers["content-length"]) > checkedBodyLimit) return notHeld;
  return readUpToLimit(message.iterator({ destroyOnReturn: false }));
}

async function readUpToLimit(source: AsyncIterable<Buffer>): Promise<HeldBody> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source) {
    chunks.push(chunk);
    if ((length += chunk.length) > checkedBodyLimit) break;
  }
  return { bytes: Buffer.concat(chunks), isWhole: length <= checkedBodyLimit };
}

export function encodingOf({ headers }: Pick<IncomingMessage, "headers">): string | undefined {
  const name = headers["content-encoding"]?.trim().toLowerCase();
  return name === "" || name === "identity" ? undefined : name;
}

/** Undefined for an encoding that Node does not have. */
export function unpackerFor(encoding: string): Transform | undefined {
  if (encoding === "br") return createBrotliDecompress();
  return /^((x-)?gzip|deflate)$/.test(encoding) ? createUnzip() : undefined;
}

/** A body without its `Content-Encoding`, or else why it cannot be checked. `isBroken` lays the blame on its sender. */
export async function contentOf(
  { bytes, isWhole }: HeldBody,
  encoding: string | undefined,
): Promise<Buffer | { problem: string; isBroken?: boolean }> {
  if (!isWhole) return { problem: `is over ${checkedBodyLimit / 2 ** 20} MB` };
  if (encoding === undefined || bytes.length === 0) return bytes;
  const unpacker = unpackerFor(encoding);
  if (!unpacker) return { problem: `has the encoding ${encoding}` };
  return readUpToLimit(unpacker.end(bytes)).then(
    (unpacked) => contentOf(unpacked, undefined),
    () => ({ problem: `is not valid ${encoding}`, isBroken: true }),
  );
}
