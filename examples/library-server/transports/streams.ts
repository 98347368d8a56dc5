import type { ServerResponse } from "node:http";
import type { Call } from "../core/exchange.js";
import { stringify } from "../core/json.js";
import type { Library } from "../core/library.js";
import type { Feed } from "./feed.js";

const eventNames = { created: "bookCreated", updated: "bookUpdated", deleted: "bookDeleted" };

export type Streams = Record<string, (call: Call, response: ServerResponse) => void>;

export const streamHandlers = (library: Library, feed: Feed): Streams => ({
  watchBooks({ path, headers }, response) {
    const scope = { branchId: library.branches.get(path.branchId).id };
    const lastId = String(headers["last-event-id"]);
    const after = /^\d+$/.test(lastId) ? Number(lastId) : undefined;
    response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
    response.write(": connected\nretry: 2000\n\n");
    const stop = feed({ transport: "sse", table: "books", scope, after }, ({ sequence, kind, record }) =>
      response.write(`id: ${sequence}\nevent: ${eventNames[kind]}\ndata: ${stringify(record)}\n\n`),
    );
    response.on("close", stop);
  },
  watchMembers(_, response) {
    response.writeHead(200, { "content-type": "application/x-ndjson" }).flushHeaders();
    const stop = feed({ transport: "ndjson", table: "members" }, ({ kind, record }) =>
      response.write(`${stringify({ type: kind, member: record })}\n`),
    );
    response.on("close", stop);
  },
});
