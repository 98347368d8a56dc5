import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { describeFileError, InputError } from "./input-error.js";
import { noteInputFile, storedInput } from "./input-files.js";
import { documentLimits, type FileLimits, formatSize } from "./input-limits.js";
import { LineIndex } from "./line-index.js";

const chunkBytes = 65_536;

/** Reads a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function readText(file: string, limits: FileLimits = documentLimits): string {
  noteInputFile(file);
  const stored = storedInput(file);
  if (typeof stored === "string")
    throw new InputError(`cannot be read: ${describeFileError({ code: stored === "folder" ? "EISDIR" : "ENOENT" })}`, {
      file,
    });
  let bytes: Buffer | undefined;
  try {
    bytes = stored ?? readAtMost(file, limits.bytes);
  } catch (error) {
    throw new InputError(`cannot be read: ${describeFileError(error)}`, { file });
  }
  if (bytes && bytes.length <= limits.bytes) return decodeText(bytes, file);
  throw new InputError(`the file is over ${formatSize(limits.bytes)}, the limit for ${limits.kind}.`, { file });
}

/** A pipe does not tell its size, so the bytes are counted as well. */
function readAtMost(file: string, maxBytes: number): Buffer | undefined {
  const descriptor = openSync(file, "r");
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= maxBytes;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, chunkBytes));
      const length = readSync(descriptor, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

export function decodeText(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const decoded = new TextDecoder(encoding).decode(bytes);
  const text = decoded.includes("\r") ? decoded.replace(/\r\n?/g, "\n") : decoded;
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const position = { file, ...new LineIndex(text).placeOf(text.indexOf("\uFFFD")) };
    throw new InputError("this byte is not UTF-8. Save the file as UTF-8.", position);
  }
  return text;
}

/** Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII in every format we read. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
