import { createRequire } from "node:module";
import type * as JsonP3 from "json-p3";
import { maxNesting } from "../../common/input/input-limits.js";
import type { Cursor } from "./cursor.js";

export interface Selected {
  cursor: Cursor;
  holder: unknown;
  key: string | number | undefined;
  depth: number;
}

/** What a JSONPath (RFC 9535) selects in each document. One at a time, so that a caller can stop at its limit. */
export function* select(roots: Cursor[], expression: Cursor): Generator<Selected> {
  // Most contracts have no overlay, and start sooner without the library.
  const { JSONPathEnvironment, JSONPathError } = createRequire(import.meta.url)("json-p3") as typeof JsonP3;
  const environment = new JSONPathEnvironment({ maxRecursionDepth: maxNesting + 2 });
  try {
    const query = environment.compile(withoutLeadingZeros(expression.text()));
    for (const root of roots) {
      for (const { location: path } of query.lazyQuery(root.value as JsonP3.JSONValue))
        yield { cursor: root.at(path), holder: root.at(path.slice(0, -1)).value, key: path.at(-1), depth: path.length };
    }
  } catch (error) {
    if (!(error instanceof JSONPathError)) throw error;
    expression.fail(`the ${String(expression.path.at(-1))} is not valid JSONPath: ${error.message}`);
  }
}

/** The library refuses the number 0.5, and takes 5e-1. */
function withoutLeadingZeros(query: string): string {
  return query.replace(
    /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<![\w.-])(0\.\d+(?:e[-+]?\d+)?)/gi,
    (match, number?: string) =>
      number === undefined
        ? match
        : Number(number)
            .toExponential()
            .replace(/^0e\+0$/, "0"),
  );
}
