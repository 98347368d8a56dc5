import type { Channel, Collection, Operation } from "../../../runtime/contract/contract.js";
import type { Reading } from "../../model/reading.js";

const searchPath = "/search/things";

export function isDitto(channels: Channel[], operations: Operation[]): boolean {
  const names = new Set(channels.map(({ stream }) => stream?.operation));
  const streamed = operations.filter(({ name }) => names.has(name)).map(({ path }) => path);
  return streamed.includes("/things") && streamed.includes(searchPath);
}

/** A Thing is one record with all its parts, though their paths look like collections. */
export function dittoCollections(inferred: Collection[], { openapi }: Reading): Collection[] {
  const things =
    inferred.find(({ path }) => path === "/things") ?? openapi.root.fail("the ditto dialect needs /things/{thingId}.");
  return [things];
}

/** What the documents cannot say of the streams: a search ends (D34), and one Thing can be followed (D22). */
export function completeStreams(channels: Channel[], operations: Operation[], [things]: Collection[]): void {
  const read = things?.operations.read;
  const hasOwnChannel = channels.some(({ stream }) => stream?.operation === read);
  for (const { stream } of channels) {
    const path = operations.find(({ name }) => name === stream?.operation)?.path;
    if (stream && path === searchPath) stream.isFinite = true;
    if (stream && path === things?.path && !hasOwnChannel) stream.itemOperation = read;
  }
}
