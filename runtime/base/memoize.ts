/** Remembers a function's result for each object, which must not change afterwards. */
export function memoizeByObject<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined && !results.has(key)) results.set(key, (result = compute(key)));
    return result as Result;
  };
}

const maxTexts = 1000;
const maxTextLength = 300;

/** Remembers a function's result for recent short texts. Its memory is bounded, so the texts may come from clients. */
export function memoizeByText<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (text.length > maxTextLength) return compute(text);
    let result = results.get(text);
    if (result !== undefined) return result;
    if (results.size >= maxTexts) results.clear();
    results.set(text, (result = compute(text)));
    return result;
  };
}
