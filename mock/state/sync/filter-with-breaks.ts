const missesPerBreak = 500;

/**
 * The items that pass a test. In a long run of others it also gives `undefined` now and then, at which the caller
 * should let other work run.
 */
export function* filterWithBreaks<T>(items: Iterable<T>, passes: (item: T) => boolean): Generator<T | undefined> {
  let misses = 0;
  for (const item of items) {
    if (passes(item)) yield item;
    else if (++misses % missesPerBreak === 0) yield undefined;
  }
}
