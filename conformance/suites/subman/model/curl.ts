import { eventStreamType } from "../../../../runtime/contract/media.js";
import { contentOf, type Request } from "../../../wire/connection.js";
import type { ServerAddress } from "../../../wire/server-address.js";

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The request as a shell line. The user's headers are read from variables, which keeps their values out. */
export function curlLine(request: Request, server: ServerAddress): string {
  const { method, path, headers = {} } = request;
  const [content, cookie] = [contentOf(request), headers["last-event-id"]];
  const words = ["curl", headers.accept === eventStreamType ? "-sN -m 1" : "-s"];
  if (method !== "GET") words.push("-X", method);
  words.push(quote(server.base + path));
  for (const name of Object.keys(server.headers))
    words.push(`-H ${quote(`${name}: `)}"$${name.toUpperCase().replace(/\W/g, "_")}"`);
  if (cookie !== undefined) words.push("-H", quote(`Last-Event-ID: ${cookie}`));
  if (content !== undefined) words.push("-H 'Content-Type: application/json' -d", quote(content));
  return words.join(" ");
}
