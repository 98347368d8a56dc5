// The least that a validating server does for one route: read, check, store, check the answer, serialise and log.
import { readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import { Ajv } from "ajv";
import formats from "ajv-formats";
import { parse } from "yaml";
import { parcel, plainDocument } from "./parcels.js";

const [port = "", count = ""] = process.argv.slice(2);
const { components } = parse(readFileSync(plainDocument, "utf8")) as { components: object };
const isParcel = formats
  .default(new Ajv({ strict: false }))
  .compile({ components, $ref: "#/components/schemas/Parcel" });
const parcels = new Map<number, object>(
  Array.from({ length: Number(count) }, (_, index) => [index + 1, { id: index + 1, ...parcel(index) }]),
);
const log: string[] = [];

function answer(response: ServerResponse, id: number, startedAt: number): void {
  const record = parcels.get(id);
  const [status, body] = isParcel(record) ? [200, JSON.stringify(record)] : [404, "{}"];
  const headers = { "content-type": "application/json; charset=utf-8", "content-length": Buffer.byteLength(body) };
  response.writeHead(status, headers).end(body);
  const { method = "", url = "" } = response.req;
  if (log.push(`${status} ${method} ${url} ${Math.round(performance.now() - startedAt)} ms\n`) === 1)
    setImmediate(() => process.stdout.write(log.splice(0).join("")));
}

createServer((request, response) => {
  const startedAt = performance.now();
  const id = Number(/^\/parcels\/(\d+)$/.exec(request.url ?? "")?.[1]);
  if (request.method !== "PUT") return answer(response, id, startedAt);
  const chunks: Buffer[] = [];
  request.on("data", (chunk: Buffer) => chunks.push(chunk));
  request.on("end", () => {
    const record = { id, ...(JSON.parse(Buffer.concat(chunks).toString()) as object) };
    if (!isParcel(record)) return void response.writeHead(400).end();
    parcels.set(id, record);
    answer(response, id, startedAt);
  });
}).listen(Number(port), "127.0.0.1");
