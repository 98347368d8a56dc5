/** A run of a pattern between stars. Each method gives an offset into the text, or -1 where the run does not fit. */
interface Piece {
  /** Where it ends, when it starts the text. */
  prefixEnd(text: string): number;
  /** Where it starts, when it ends the text. */
  suffixStart(text: string): number;
  /** Where it ends, at its earliest place from an offset on. */
  earliestEnd(text: string, from: number): number;
}

/**
 * Tests whole strings against a pattern in which `*` is any run, and `anyOne`, if given, is any one character.
 * Each piece between stars is placed once, at its earliest, so no pattern can make it backtrack.
 */
export function wildcardMatcher(pattern: string, anyOne?: string): (text: string) => boolean {
  const [first = literalPiece(""), ...middle] = pattern
    .split(/\*+/)
    .map((run) => (anyOne !== undefined && run.includes(anyOne) ? gappedPiece(run, anyOne) : literalPiece(run)));
  const last = middle.pop();
  if (!last) return (text) => first.prefixEnd(text) === text.length;
  return (text) => {
    let position = first.prefixEnd(text);
    for (const piece of middle) if (position >= 0) position = piece.earliestEnd(text, position);
    return position >= 0 && position <= last.suffixStart(text);
  };
}

function literalPiece(run: string): Piece {
  return {
    prefixEnd: (text) => (text.startsWith(run) ? run.length : -1),
    suffixStart: (text) => (text.endsWith(run) ? text.length - run.length : -1),
    earliestEnd: (text, from) => {
      const start = text.indexOf(run, from);
      return start < 0 ? -1 : start + run.length;
    },
  };
}

function gappedPiece(run: string, anyOne: string): Piece {
  const wanted = Array.from(run, (character) => (character === anyOne ? undefined : character.codePointAt(0)));
  const endFrom = (text: string, start: number): number => {
    let at = start;
    for (const each of wanted) {
      const point = text.codePointAt(at);
      if (point === undefined || (each ?? point) !== point) return -1;
      at += widthOf(point);
    }
    return at;
  };
  let search: Piece["earliestEnd"] | undefined;
  return {
    prefixEnd: (text) => endFrom(text, 0),
    suffixStart: (text) => {
      const start = wanted.reduce<number>((at) => at - widthOf(text.codePointAt(at - 2) ?? 0), text.length);
      return endFrom(text, start) < 0 ? -1 : start;
    },
    earliestEnd: (text, from) => (search ??= shiftAndSearch(wanted))(text, from),
  };
}

/** Reads the text once. Bit `n` of the state says that the first `n + 1` characters of the run end here. */
function shiftAndSearch(wanted: (number | undefined)[]): Piece["earliestEnd"] {
  const maskOf = (point: number | undefined): Int32Array => {
    const mask = new Int32Array(Math.ceil(wanted.length / 32));
    for (const [index, each] of wanted.entries())
      if (each === undefined || each === point) mask[index >> 5] = (mask[index >> 5] ?? 0) | (1 << index);
    return mask;
  };
  const masks = new Map([...new Set(wanted)].map((point) => [point, maskOf(point)]));
  const gaps = maskOf(undefined);
  const state = new Int32Array(gaps.length);
  const lastBit = 1 << (wanted.length - 1);
  return (text, from) => {
    state.fill(0);
    for (let at = from; at < text.length;) {
      const point = text.codePointAt(at) ?? 0;
      const mask = masks.get(point) ?? gaps;
      at += widthOf(point);
      let bits = 0;
      for (let word = 0, carry = 1; word < state.length; word++) {
        const before = state[word] ?? 0;
        state[word] = bits = ((before << 1) | carry) & (mask[word] ?? 0);
        carry = before >>> 31;
      }
      if (bits & lastBit) return at;
    }
    return -1;
  };
}

function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}
