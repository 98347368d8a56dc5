import { tags } from "./tags.js";

/** Writes BER elements one after another into a buffer that grows. */
export class BerWriter {
  #buffer = Buffer.allocUnsafe(256);
  #length = 0;
  /** How much it held last time, as it is likely to again. */
  #usualLength = 1024;

  static encode(write: (writer: BerWriter) => void): Buffer {
    const writer = new BerWriter();
    write(writer);
    return writer.take();
  }

  get length(): number {
    return this.#length;
  }

  /** What has been written. The writer starts afresh. */
  take(): Buffer {
    const written = this.#buffer.subarray(0, this.#length);
    this.#buffer = this.#buffer.subarray(this.#length);
    this.#usualLength = Math.min(Math.max(1024, this.#length * 1.25), 128 * 1024);
    this.#length = 0;
    return written;
  }

  /** An element whose content is whatever `write` adds. */
  nested(tag: number, write: () => void): void {
    const start = this.begin(tag);
    write();
    this.end(start);
  }

  sequence(write: () => void): void {
    this.nested(tags.sequence, write);
  }

  bytes(value: string | Uint8Array, tag: number = tags.octetString): void {
    if (typeof value === "string" && this.#shortAscii(value, tag)) return;
    const start = this.begin(tag);
    this.raw(value);
    this.end(start);
  }

  /** Bytes with no header of their own. */
  raw(value: string | Uint8Array): void {
    if (typeof value === "string") {
      this.#reserve(value.length * 3);
      this.#length += this.#buffer.write(value, this.#length);
    } else {
      this.#reserve(value.length);
      this.#buffer.set(value, this.#length);
      this.#length += value.length;
    }
  }

  integer(value: number, tag: number = tags.integer): void {
    let size = 1;
    for (let bound = 0x80; value >= bound || value < -bound; bound *= 0x100) size++;
    const start = this.begin(tag);
    this.#reserve(size);
    this.#length = this.#buffer.writeIntBE(value, start, size);
    this.end(start);
  }

  enumerated(value: number): void {
    this.integer(value, tags.enumerated);
  }

  boolean(value: boolean, tag: number = tags.boolean): void {
    this.integer(value ? -1 : 0, tag);
  }

  /** For the names and values that most messages consist of, this is quicker than a call into Node. */
  #shortAscii(text: string, tag: number): boolean {
    const { length } = text;
    if (length > 40) return false;
    this.#reserve(length + 2);
    const buffer = this.#buffer;
    const start = this.#length;
    let allBits = 0;
    for (let index = 0; index < length; index++) allBits |= buffer[start + 2 + index] = text.charCodeAt(index);
    if (allBits > 0x7f) return false;
    buffer[start] = tag;
    buffer[start + 1] = length;
    this.#length = start + 2 + length;
    return true;
  }

  /** Opens an element, with room for a short length. Returns where the content starts, which `end` takes. */
  begin(tag: number): number {
    this.#reserve(2);
    this.#buffer[this.#length] = tag;
    return (this.#length += 2);
  }

  end(start: number): void {
    const length = this.#length - start;
    if (length < 0x80) {
      this.#buffer[start - 1] = length;
      return;
    }
    const size = Math.ceil((32 - Math.clz32(length)) / 8);
    this.#reserve(size);
    this.#buffer.copyWithin(start + size, start, this.#length);
    this.#buffer[start - 1] = 0x80 | size;
    this.#buffer.writeUIntBE(length, start, size);
    this.#length += size;
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(Math.floor(this.#usualLength), this.#length * 2 + count));
    this.#buffer.copy(larger, 0, 0, this.#length);
    this.#buffer = larger;
  }
}
