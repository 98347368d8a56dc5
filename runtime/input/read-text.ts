import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { describeFileError, InputError } from "./input-error.js";
import { noteInputFile } from "./input-files.js";

/** Reads a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function readText(file: string): string {
  noteInputFile(file);
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot be read: ${describeFileError(error)}`, { file });
  }
  return decodeText(bytes, file);
}

export function decodeText(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const position = { file, ...lineAndColumn(text, text.indexOf("\uFFFD")) };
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

export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
