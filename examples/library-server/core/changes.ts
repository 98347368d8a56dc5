import type { Fields } from "./json.js";

export type TableName = "members" | "branches" | "books" | "loans";

export interface Change {
  sequence: number;
  table: TableName;
  kind: "created" | "updated" | "deleted";
  record: Fields;
  previous?: Fields;
}

export type Listener = (change: Change) => void;

export class ChangeLog {
  private readonly changes: Change[] = [];
  private readonly listeners = new Set<Listener>();

  publish(change: Omit<Change, "sequence">): void {
    const numbered = { ...change, sequence: this.changes.length + 1 };
    this.changes.push(numbered);
    for (const listener of this.listeners) listener(numbered);
  }

  after(sequence: number): Change[] {
    return this.changes.slice(sequence);
  }

  /** Returns the function that stops it. */
  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}
