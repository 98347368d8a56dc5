import { ParseError } from "./syntax-tree.js";

const strays: [pattern: RegExp, cause: string][] = [
  [/^(?:<{7} |={7}\r?$|>{7} )/m, "this line is left from a merge conflict"],
  [/^```/m, "this line is a Markdown code fence. Remove it"],
  [/\u00a0(?<=^ *(?:- *)?(?:[\w"'/$.{}-]+: *)?.)/m, "this is a no-break space. Type an ordinary one"],
];

/** What copying or merging has left near a problem. A parser would only report what follows from it. */
export function strayTextNear(text: string, offset: number): ParseError | undefined {
  const lines = text.slice(0, offset).split("\n");
  const start = offset - lines.slice(-2).join("\n").length;
  const near = text.slice(start).split("\n", 3).join("\n");
  if (near.length > 10_000) return undefined;
  for (const [pattern, cause] of strays) {
    const index = near.search(pattern);
    if (index >= 0) return new ParseError(`invalid YAML or JSON: ${cause}.`, start + index);
  }
  return undefined;
}
