export function pick<T extends object, Key extends keyof T & string>(object: T, ...keys: Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.flatMap((key) => (object[key] === undefined ? [] : [[key, object[key]]]))) as Pick<
    T,
    Key
  >;
}
