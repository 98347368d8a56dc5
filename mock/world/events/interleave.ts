/** The items of several sources as they come. It ends when the first source does. */
export async function* interleave<T>(sources: AsyncIterable<T>[]): AsyncGenerator<T> {
  const arrived: { iterator: AsyncIterator<T>; step: Promise<IteratorResult<T>> }[] = [];
  let wake = (): void => undefined;
  // `Promise.race` would leave a reaction on a quiet source for each item of a busy one.
  const pull = (iterator: AsyncIterator<T>): void => {
    const step = iterator.next();
    const note = (): void => {
      arrived.push({ iterator, step });
      wake();
    };
    step.then(note, note);
  };
  const iterators = sources.map((source) => source[Symbol.asyncIterator]());
  iterators.forEach(pull);
  for (;;) {
    const next = arrived.shift();
    if (!next) {
      await new Promise<void>((resolve) => (wake = resolve));
      continue;
    }
    const result = await next.step;
    if (result.done && next.iterator === iterators[0]) return;
    if (result.done) continue;
    yield result.value;
    pull(next.iterator);
  }
}
