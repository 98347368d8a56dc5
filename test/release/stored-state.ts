import { expect } from "vitest";
import type { runMock } from "./releases.js";

/** A better guess may give a record another address, so a collection is known by its last segment alone. */
function recordsOf(dump: Record<string, unknown[]>) {
  const records: Record<string, unknown[]> = {};
  for (const [path, list] of Object.entries(dump)) (records[path.split("/").at(-1)!] ??= []).push(...list);
  return records;
}

/** The mock holds each record of a dump with each of its fields, and no other record. */
export async function expectRecords(mock: Awaited<ReturnType<typeof runMock>>, dump: Record<string, unknown[]>) {
  const [today, stored] = [recordsOf(await mock.dump()), recordsOf(dump)];
  const counts = (records: typeof today) =>
    Object.entries(records)
      .map(([name, list]) => `${list.length} ${name}`)
      .sort();
  expect(counts(today)).toEqual(counts(stored));
  for (const [name, list] of Object.entries(stored))
    for (const record of list)
      expect(today[name]).toContainEqual(typeof record === "string" ? record : expect.objectContaining(record));
}
