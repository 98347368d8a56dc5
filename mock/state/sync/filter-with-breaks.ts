const missesPerBreak = 500;

/** For a test that a client wrote, which may be slow on each item. */
export const searchSliceMs = 10;

/**
 * The items that pass a test. In a long run of others, or after `sliceMs` of work, it also gives `undefined`, at which
 * the caller should let other work run.
 */
export function* filterWithBreaks<T>(
  items: Iterable<T>,
  passes: (item: T) => boolean,
  sliceMs = Infinity,
): Generator<T | undefined> {
  let misses = 0;
  let breakAt = performance.now() + sliceMs;
  for (const item of items) {
    const isHit = passes(item);
    if (isHit) yield item;
    if ((!isHit && ++misses % missesPerBreak === 0) || (sliceMs < Infinity && performance.now() > breakAt)) {
      yield undefined;
      breakAt = performance.now() + sliceMs;
    }
  }
}
