const stride = 1024;

/** Turns offsets into lines and columns. Many look-ups in one text cost little more than one. */
export class LineIndex {
  /** The line at each multiple of the stride, as far as the text has been looked at. */
  readonly #lines = [1];

  constructor(private readonly text: string) {}

  placeOf(offset: number): { line: number; column: number } {
    const block = Math.floor(offset / stride);
    for (let known = this.#lines.length; known <= block; known++)
      this.#lines.push(this.#lineIn(known - 1, known * stride));
    const lineStart = offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
    return { line: this.#lineIn(block, offset), column: offset - lineStart + 1 };
  }

  #lineIn(block: number, offset: number): number {
    return (this.#lines[block] ?? 1) + this.text.slice(block * stride, offset).split("\n").length - 1;
  }
}
