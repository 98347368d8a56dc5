import { setImmediate as nextTurn } from "node:timers/promises";
import { toJson } from "../base/exact-json.js";
import type { Schema, SchemaObject } from "../contract/schema.js";
import type { Connection } from "../streams/event-sink.js";
import type { StreamedBody } from "./http-message.js";

const batchLength = 1000;

/** For a list that is a part of the body. */
interface Frame {
  itemSchema: Schema;
  around: (list: unknown) => unknown;
}

/** A JSON array as a response body, whose items are made, checked and sent a batch at a time. */
export class LazyList {
  /** An undefined item is left out. It stands for work done, so that a long search also lets other requests run. */
  constructor(
    private readonly items: Iterable<unknown>,
    readonly frame?: Frame,
  ) {}

  /** The whole body at once. */
  toValue(): unknown {
    const all = [...this.items].filter((item) => item !== undefined);
    return this.frame ? this.frame.around(all) : all;
  }

  /** `check` throws to refuse an item. Past the first batch that can only break the response off. */
  encode(check: (item: unknown, index: number) => void, onLateError: (error: unknown) => void): string | StreamedBody {
    const items = this.items[Symbol.iterator]();
    let count = 0;
    const nextBatch = (): { text: string; isLast: boolean } => {
      const batch: unknown[] = [];
      let isLast = false;
      for (let step = 0; step < batchLength && !isLast; step++) {
        const next = items.next();
        if (next.done) isLast = true;
        else if (next.value !== undefined) check(next.value, count + batch.push(next.value) - 1);
      }
      const comma = count > 0 && batch.length > 0 ? "," : "";
      count += batch.length;
      return { text: comma + toJson(batch).slice(1, isLast ? undefined : -1), isLast };
    };

    const mark = `list ${Math.random()}`;
    const [before = "", after = ""] = this.frame ? toJson(this.frame.around(mark)).split(`"${mark}"`) : [];
    let batch = nextBatch();
    if (batch.isLast) return `${before}[${batch.text}${after}`;
    const writeAll = async (connection: Connection): Promise<void> => {
      connection.write(`${before}[${batch.text}`);
      while (!batch.isLast && !connection.isClosed) {
        await connection.drained();
        await nextTurn();
        if ((batch = nextBatch()).text !== "") connection.write(batch.text);
      }
      if (after !== "") connection.write(after);
      connection.end();
    };
    return (connection) =>
      void writeAll(connection).catch((error: unknown) => {
        onLateError(error);
        connection.cut();
      });
  }
}

/** Whether a list is valid as soon as each of its items is. */
export function judgesItemsAlone(schema: Readonly<SchemaObject>): boolean {
  const isHarmless = (keyword: string): boolean => /^(type|items|title|description|examples?|x-.*)$/.test(keyword);
  return schema.type === "array" && Object.keys(schema).every(isHarmless);
}
