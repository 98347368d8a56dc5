import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createMiddleware } from "./api/server.js";
import { handlers, use } from "./use.js";

const server = createServer(createMiddleware(handlers)).listen(0, "127.0.0.1");
await once(server, "listening");
await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
server.close().closeAllConnections();
