import { on, once } from "node:events";
import type { IncomingMessage } from "node:http";
import { onTestFinished } from "vitest";
import { type ClientOptions, WebSocket } from "ws";

export const socketUrl = ({ url }: { url: string }, path: string) => new URL(url).origin.replace("http", "ws") + path;

/** An open WebSocket, whose frames wait until they are asked for. */
export async function connectSocket(url: string, protocols: string[] = [], options: ClientOptions = {}) {
  const socket = new WebSocket(url, protocols, options);
  onTestFinished(() => socket.terminate());
  const frames = on(socket, "message");
  const closed = new Promise<number>((resolve) => socket.once("close", resolve));
  await once(socket, "open");
  const nextText = async () => String((await frames.next()).value[0]);
  const next = async () => JSON.parse(await nextText());
  const take = async (count: number) => {
    const taken: any[] = [];
    while (taken.length < count) taken.push(await next());
    return taken;
  };
  return { socket, closed, nextText, next, take, send: (payload: unknown) => socket.send(JSON.stringify(payload)) };
}

/** The HTTP answer to a handshake that is refused. */
export async function refusalOf(url: string, options: ClientOptions = {}) {
  const [, response] = (await once(new WebSocket(url, options), "unexpected-response")) as [unknown, IncomingMessage];
  const { detail } = JSON.parse(Buffer.concat(await response.toArray()).toString());
  return { status: response.statusCode, detail };
}
