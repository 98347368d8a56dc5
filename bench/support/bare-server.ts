// The peer that does no work: it sends bytes that the mock sent before.
import { readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import { WebSocketServer } from "ws";

export interface BareAnswers {
  /** For any request but a subscription. */
  body?: string;
  /** What a subscription starts with. */
  replay?: string;
  /** What every subscription gets at each PATCH. */
  event?: string;
}

const [port = "", file = ""] = process.argv.slice(2);
const answers = JSON.parse(readFileSync(file, "utf8")) as BareAnswers;
const { body = "", event = "" } = answers;
const replay = Buffer.from(answers.replay ?? "");
const headers = { "content-type": "application/json; charset=utf-8", "content-length": Buffer.byteLength(body) };
const streams = new Set<ServerResponse>();

const server = createServer((request, response) => {
  if (request.url?.endsWith("?subscribe=1") || request.url === "/events") {
    streams.add(response.once("close", () => streams.delete(response)));
    response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
    response.write(replay);
    return;
  }
  if (request.method === "PATCH") {
    for (const stream of streams) stream.write(event);
    for (const socket of sockets.clients) socket.send(event);
  }
  response.writeHead(200, headers).end(body);
}).listen(Number(port), "127.0.0.1");
const sockets = new WebSocketServer({ server });
