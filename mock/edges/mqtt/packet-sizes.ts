/** Reads the length of each MQTT packet as the bytes go by, so that a large one is refused before it is buffered. */
export class PacketSizes {
  /** What is left of the present packet's body. */
  #remaining = 0;
  /** How many bytes of the present packet's header have gone by. */
  #headerBytes = 0;
  #length = 0;

  /** The largest length that these bytes declare. */
  largestIn(chunk: Buffer): number {
    let largest = 0;
    for (let at = 0; at < chunk.length;) {
      if (this.#remaining > 0) {
        const skipped = Math.min(this.#remaining, chunk.length - at);
        this.#remaining -= skipped;
        at += skipped;
        continue;
      }
      const byte = chunk[at++] ?? 0;
      // The first byte is the type. The length follows, seven bits at a time.
      if (this.#headerBytes++ === 0) continue;
      this.#length += (byte & 0x7f) * 128 ** (this.#headerBytes - 2);
      largest = Math.max(largest, this.#length);
      if (byte < 0x80) [this.#remaining, this.#length, this.#headerBytes] = [this.#length, 0, 0];
    }
    return largest;
  }
}
