import { createServer } from "./api/fastify.js";
import { handlers, use } from "./use.js";

const server = createServer(handlers);
await use(await server.listen({ host: "127.0.0.1", port: 0 }));
await server.close();
