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
  return existsSync(file);
}
