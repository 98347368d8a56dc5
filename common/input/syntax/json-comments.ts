// Each alternative also ends with the text, so that one which is left open is not tried again and again.
const stringOrComment = /"[^"\\]*(?:\\[^][^"\\]*)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const stringOrLastComma = /"[^"\\]*(?:\\[^][^"\\]*)*"?|,(?=\s*[\]}])/g;

/** JSON as editors allow it, with spaces for its comments and trailing commas, so that every value keeps its place. */
export function withoutComments(text: string): string {
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/./g, " "));
  return text.replace(stringOrComment, blank).replace(stringOrLastComma, blank);
}
