import { BerError, BerReader, readHeader } from "./ber-reader.js";
import { tags } from "./tags.js";

export const maxMessageBytes = 16 * 1024 * 1024;

/** Cuts the bytes of a connection into its top-level sequences, however they arrive. */
export class MessageSplitter {
  #chunks: Buffer[] = [];
  #length = 0;
  /** Joining the chunks any sooner would copy a large message once for each of them. */
  #needed = 2;

  push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#length += chunk.length;
  }

  /** A reader of the next whole message's content. It throws as soon as the bytes cannot be one. */
  next(): BerReader | undefined {
    if (this.#length < this.#needed) return undefined;
    const [only] = this.#chunks;
    const bytes = only && this.#chunks.length === 1 ? only : Buffer.concat(this.#chunks);
    this.#chunks = [bytes];
    if (bytes[0] !== tags.sequence) throw new BerError("this is not an LDAP message");
    const header = readHeader(bytes, 0);
    if (header && header.length > maxMessageBytes) throw new BerError(`a message is over ${maxMessageBytes} bytes`);
    const end = header ? header.start + header.length : bytes.length + 1;
    this.#needed = end > bytes.length ? end : 2;
    if (!header || end > bytes.length) return undefined;

    this.#length -= end;
    this.#chunks = this.#length === 0 ? [] : [bytes.subarray(end)];
    return new BerReader(bytes.subarray(header.start, end));
  }
}
