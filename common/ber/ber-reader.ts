import { isUtf8 } from "node:buffer";
import { tags } from "./tags.js";

export class BerError extends Error {
  override readonly name = "BerError";
}

export interface BerHeader {
  /** Where the content starts. */
  start: number;
  length: number;
}

/** The header of the element at an offset, or undefined when the bytes end inside it. */
export function readHeader(bytes: Buffer, offset: number): BerHeader | undefined {
  const first = bytes[offset + 1];
  if (first === undefined) return undefined;
  if (first < 0x80) return { start: offset + 2, length: first };
  const size = first & 0x7f;
  if (size === 0 || size > 6) throw new BerError("a length is indefinite or absurdly long");
  const start = offset + 2 + size;
  return start > bytes.length ? undefined : { start, length: bytes.readUIntBE(offset + 2, size) };
}

/** Reads consecutive BER elements. Whatever does not fit throws a `BerError`. */
export class BerReader {
  #offset = 0;

  constructor(private readonly buffer: Buffer) {}

  /** The next element's tag, or undefined at the end. */
  get tag(): number | undefined {
    return this.buffer[this.#offset];
  }

  bytes(tag: number = tags.octetString): Buffer {
    if (this.tag !== tag) throw new BerError(`expected the tag ${hex(tag)}, but found ${hex(this.tag)}`);
    const header = readHeader(this.buffer, this.#offset);
    if (!header || header.start + header.length > this.buffer.length)
      throw new BerError("an element runs past the end of its parent");
    this.#offset = header.start + header.length;
    return this.buffer.subarray(header.start, this.#offset);
  }

  text(tag?: number): string {
    const bytes = this.bytes(tag);
    if (!isUtf8(bytes)) throw new BerError("a string is not UTF-8");
    return bytes.toString();
  }

  integer(tag: number = tags.integer): number {
    const bytes = this.bytes(tag);
    if (bytes.length === 0 || bytes.length > 6) throw new BerError("an integer is empty or too large");
    return bytes.readIntBE(0, bytes.length);
  }

  enumerated(): number {
    return this.integer(tags.enumerated);
  }

  boolean(tag: number = tags.boolean): boolean {
    return this.integer(tag) !== 0;
  }

  /** A reader of a constructed element's content. */
  nested(tag: number = tags.sequence): BerReader {
    return new BerReader(this.bytes(tag));
  }

  /** Reads every element that is left. */
  all<T>(read: (reader: BerReader) => T): T[] {
    const items: T[] = [];
    while (this.tag !== undefined) items.push(read(this));
    return items;
  }

  optionalBytes(tag: number = tags.octetString): Buffer | undefined {
    return this.tag === tag ? this.bytes(tag) : undefined;
  }

  optionalBoolean(tag: number = tags.boolean): boolean | undefined {
    return this.tag === tag ? this.boolean(tag) : undefined;
  }
}

function hex(tag: number | undefined): string {
  return tag === undefined ? "nothing" : `0x${tag.toString(16).padStart(2, "0")}`;
}
