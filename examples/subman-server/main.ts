import { contract } from "livespec/subman";
import { Core } from "./core/core.js";
import { buildServer } from "./server.js";

const { HOST: host = "127.0.0.1", PORT: port = "3000", TOKEN_SECRET: secret } = process.env;
const core = new Core(secret);
const server = buildServer(core);

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void server.close());

if (secret !== undefined) {
  const scopes = contract.operations.flatMap(({ security }) => Object.values(security[0] ?? {}).flat());
  console.log(`Token with every scope: ${core.access.issue([...new Set(scopes)])}`);
  console.log(`Token with none: ${core.access.issue([])}`);
  console.log(`Token that has expired: ${core.access.issue([...new Set(scopes)], -3600)}`);
}
console.log(`Listening on ${await server.listen({ host, port: Number(port) })}`);
