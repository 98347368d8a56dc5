import fc from "fast-check";
import { expect, it } from "vitest";
import { SseParser } from "../../common/events/sse-parser.js";

const lines = [
  ...["\uFEFFevent: entry", ": a comment", "id: 1", "data: é", "data", "data:  two", ""],
  ...["id: 2", "event: forgotten", ""],
  ...["data:plain", "unknown: field", ""],
  ...["id: a\0b", "data: last", ""],
  "data: never finished",
];

it("reads the same events whatever the line ending and wherever the chunks end", () => {
  fc.assert(
    fc.property(fc.constantFrom("\n", "\r", "\r\n"), fc.array(fc.nat(160)), (ending, cuts) => {
      const bytes = Buffer.from(lines.join(ending));
      const parser = new SseParser();
      const starts = [0, ...cuts.toSorted((left, right) => left - right)];
      expect(starts.flatMap((start, index) => parser.feed(bytes.subarray(start, starts[index + 1])))).toEqual([
        { type: "entry", data: "é\n\n two", id: "1", lastEventId: "1" },
        { type: "message", data: "plain", id: "2", lastEventId: "2" },
        { type: "message", data: "last", id: undefined, lastEventId: "2" },
      ]);
    }),
    { seed: 1 },
  );
});

it("delivers an event that ends in CR without waiting for more", () => {
  expect(new SseParser().feed(Buffer.from("data: 1\r\r"))).toHaveLength(1);
});
