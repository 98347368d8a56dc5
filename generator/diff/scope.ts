import type { Schema } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import type { Age, Both, Difference, Sender, Use, Verdict } from "./change.js";

/** A part of an operation or channel that is being compared. It collects what is found there. */
export class Scope {
  constructor(
    private readonly found: { differences: Difference[]; uses: Use[] },
    private readonly operation = "",
    private readonly subject = operation,
    private readonly part = "",
  ) {}

  ofOperation(name: string): Scope {
    return new Scope(this.found, name);
  }

  within(part: string): Scope {
    return new Scope(this.found, this.operation, `${this.subject} ${part}`.trim(), part);
  }

  report(verdict: Verdict, rule: string, text: string, place: Cursor, version: Age = "new"): void {
    const { subject, operation } = this;
    this.found.differences.push({
      verdict,
      rule,
      text,
      place,
      version,
      subject,
      operations: [operation].filter(Boolean),
    });
  }

  /** For a change to something that several operations may share, such as a parameter. It is reported once. */
  reportShared(verdict: Verdict, rule: string, text: string, place: Cursor, version: Age = "new"): void {
    const { subject, operation } = this;
    const cause = [version, place.placeKey, this.part, rule, text].join("\0");
    this.found.differences.push({ verdict, rule, text, place, version, subject, operations: [operation], cause });
  }

  added(place: Cursor, verdict: Verdict = "compatible", text = "was added"): void {
    this.reportShared(verdict, "added", text, place);
  }

  removed(place: Cursor, verdict: Verdict = "breaking", text = "was removed"): void {
    this.reportShared(verdict, "removed", text, place, "old");
  }

  compareSchemas(
    schemas: Both<Schema>,
    sender: Sender,
    place: Cursor,
    how: Partial<Pick<Use, "isText" | "isOptional">> = {},
  ): void {
    this.found.uses.push({
      operation: this.operation,
      subject: this.subject,
      sender,
      schemas,
      place,
      isText: false,
      ...how,
    });
  }
}

export interface Matching<T> {
  kept: Both<T>[];
  removed: T[];
  added: T[];
}

/** Pairs the items of two versions by the first key, then what is left by the next. An undefined key matches nothing. */
export function match<T>(
  items: Both<readonly T[]>,
  ...keys: ((item: T, age: Age) => string | undefined)[]
): Matching<T> {
  const kept: Both<T>[] = [];
  const [removed, added] = [new Set(items.old), new Set(items.new)];
  for (const keyOf of keys) {
    const byKey = new Map([...added].toReversed().map((item) => [keyOf(item, "new"), item]));
    byKey.delete(undefined);
    for (const old of removed) {
      const counterpart = byKey.get(keyOf(old, "old"));
      if (counterpart === undefined || !added.delete(counterpart)) continue;
      removed.delete(old);
      kept.push({ old, new: counterpart });
    }
  }
  return { kept, removed: [...removed], added: [...added] };
}

export function both<T, U>(items: Both<T>, read: (item: T, age: Age) => U): Both<U> {
  return { old: read(items.old, "old"), new: read(items.new, "new") };
}
