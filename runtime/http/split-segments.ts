import { segmentsOf, shapeOf } from "../contract/path-template.js";

/** Far above the ways to cut a real segment. */
const maxTrials = 2000;

/**
 * Cuts each segment that has several parameters, such as `{name}.{format}`, so that every value fits. The router knows
 * no schemas, and cuts at the first separator.
 */
export function splitToFit(
  template: string,
  values: string[],
  fits: (index: number, value: string) => boolean,
): string[] {
  let first = 0;
  return segmentsOf(shapeOf(template)).flatMap((shape) => {
    const separators = shape.split("{}").slice(1, -1);
    const offset = first;
    const own = values.slice(first, (first += shape.split("{}").length - 1));
    if (own.length < 2) return own;
    const text = own.map((value, index) => value + (separators[index] ?? "")).join("");
    let trials = 0;
    const cut = (rest: string, index: number, least: number): string[] | undefined => {
      const separator = separators[index];
      if (separator === undefined) return rest.length >= least && fits(offset + index, rest) ? [rest] : undefined;
      for (let step = 0; step <= rest.length - least && trials < maxTrials; step++) {
        // What follows a dot is an extension, so there the last one counts.
        const at = separator === "." ? rest.length - step : least + step;
        if (!rest.startsWith(separator, at)) continue;
        trials++;
        const others =
          fits(offset + index, rest.slice(0, at)) && cut(rest.slice(at + separator.length), index + 1, least);
        if (others) return [rest.slice(0, at), ...others];
      }
      return undefined;
    };
    // Only where nothing lies between two parameters would the first always come out empty.
    return (separators.includes("") ? cut(text, 0, 1) : undefined) ?? cut(text, 0, 0) ?? own;
  });
}
