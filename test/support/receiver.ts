import { EventEmitter, on, once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

export interface Delivery {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  text: string;
  body: any;
}

/** A server on loopback that takes webhooks. While `answer` gives no status, it drops each connection unheard. */
export async function startReceiver() {
  const arrivals = new EventEmitter();
  const queue = on(arrivals, "delivery");
  const server = createServer(async (request, response) => {
    const { method = "", url = "", headers } = request;
    const text = Buffer.concat(await request.toArray()).toString();
    const delivery = { method, url, headers, text, body: /^[[{]/.test(text) ? JSON.parse(text) : text };
    const status = receiver.answer(delivery);
    if (status === undefined) return void response.destroy();
    response.writeHead(status, { location: "/moved" }).end();
    arrivals.emit("delivery", delivery);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  const next = async () => (await queue.next()).value[0] as Delivery;
  const take = async (count: number) => {
    const taken: Delivery[] = [];
    while (taken.length < count) taken.push(await next());
    return taken;
  };
  const answer = (() => 204) as (delivery: Delivery) => number | undefined;
  const receiver = { url: `http://127.0.0.1:${port}`, port, answer, next, take };
  return receiver;
}
