import type { Collection } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import { allFieldsOf } from "../../../runtime/contract/schema.js";
import { responseOf } from "../../inference/collections/find-records.js";
import { readCollections } from "../../inference/collections/read-collections.js";
import type { Dialect, Draft } from "../dialect.js";

const searchPath = "/search/things";

export const dialect: Dialect = {
  detect({ operations, channels, schemas }) {
    const names = new Set(channels.map(({ stream }) => stream?.operation));
    const streamed = operations.filter(({ name }) => names.has(name)).map(({ path }) => path);
    const read = operations.find(({ method, path }) => method === "GET" && shapeOf(path) === "/things/{}");
    const fields = allFieldsOf(responseOf(read), schemas);
    return streamed.includes("/things") &&
      streamed.includes(searchPath) &&
      fields.has("thingId") &&
      fields.has("features")
      ? `/things and ${searchPath} are streams, and a Thing has a thingId and features`
      : undefined;
  },
  complete(draft, reading) {
    // A Thing is one record with all its parts, though their paths look like collections.
    const things =
      readCollections(draft, reading, "thingId").find(({ path }) => path === "/things") ??
      reading.openapi.root.fail("the ditto dialect needs /things/{thingId}.");
    completeStreams(draft, things);
    return { collections: [things] };
  },
};

/** What the documents cannot say of the streams: a search ends (D34) or fails (D38), and one Thing can be followed (D22). */
function completeStreams({ channels, operations }: Draft, things: Collection): void {
  const read = things.operations.read;
  const hasOwnChannel = channels.some(({ stream }) => stream?.operation === read);
  for (const { stream } of channels) {
    const path = operations.find(({ name }) => name === stream?.operation)?.path;
    if (stream && path === searchPath) stream.isFinite = stream.reportsFailure = true;
    if (stream && path === things.path && !hasOwnChannel) stream.itemOperation = read;
  }
}
