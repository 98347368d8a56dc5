/**
 * Tests whole strings against a pattern in which `*` is any run, and `anyOne`, if given, is any one character.
 * Each piece between stars is placed once, at its earliest, so no pattern can make it backtrack.
 */
export function wildcardMatcher(pattern: string, anyOne?: string): (text: string) => boolean {
  if (anyOne === undefined || !pattern.includes(anyOne)) {
    const pieces = pattern.split("*");
    return (text) =>
      fits(
        pieces,
        text,
        (piece, from) => text.indexOf(piece, from),
        (piece, at) => text.startsWith(piece, at),
      );
  }
  const pieces = pattern.split("*").map((piece) => Array.from(piece));
  return (text) => {
    const characters: ArrayLike<string> = /[\ud800-\udfff]/.test(text) ? Array.from(text) : text;
    const isAt = (piece: ArrayLike<string>, at: number): boolean => {
      for (let offset = 0; offset < piece.length; offset++)
        if (piece[offset] !== anyOne && piece[offset] !== characters[at + offset]) return false;
      return true;
    };
    const find = (piece: ArrayLike<string>, from: number): number => {
      for (let at = from; at + piece.length <= characters.length; at++) if (isAt(piece, at)) return at;
      return -1;
    };
    return fits<ArrayLike<string>>(pieces, characters, find, isAt);
  };
}

function fits<Text extends { length: number }>(
  pieces: Text[],
  text: Text,
  find: (piece: Text, from: number) => number,
  isAt: (piece: Text, at: number) => boolean,
): boolean {
  const [first = text, last = text] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return first.length === text.length && isAt(first, 0);
  const end = text.length - last.length;
  if (end < first.length || !isAt(first, 0) || !isAt(last, end)) return false;
  let position = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const at = find(piece, position);
    position = at + piece.length;
    if (at < 0 || position > end) return false;
  }
  return true;
}
