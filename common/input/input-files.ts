import { AsyncLocalStorage } from "node:async_hooks";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

const listeners = new Set<(file: string) => void>();

/** Tells the listener of each input file just before it is read or looked for. Returns a function that cancels. */
export function onInputFile(listener: (file: string) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function noteInputFile(file: string): void {
  for (const listener of listeners) listener(resolve(file));
}

/** A file that is missing counts as input too: `--watch` must see it appear. */
export function inputExists(file: string): boolean {
  noteInputFile(file);
  const stored = storedInput(file);
  return stored === undefined ? existsSync(file) : stored !== "missing";
}

/** What stands at an absolute path in place of what the disk has. Undefined leaves it to the disk. */
export type InputStore = (file: string) => Buffer | "folder" | "missing" | undefined;

const stores = new AsyncLocalStorage<InputStore>();

/** All the input that `read` asks for comes from the store, also after an `await`. */
export function withInputStore<Result>(store: InputStore, read: () => Result): Result {
  return stores.run(store, read);
}

export function storedInput(file: string): ReturnType<InputStore> {
  return stores.getStore()?.(resolve(file));
}
