import { isUtf8 } from "node:buffer";
import { eventStreamType } from "../../runtime/contract/media.js";
import { contentOf, type Request } from "./connection.js";
import type { ServerAddress } from "./server-address.js";

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const maxBodyLength = 20_000;

/** The request as a shell line. The user's headers are read from variables, which keeps their values out. */
export function curlLine(request: Request, server: ServerAddress): string {
  const { method, path, headers = {} } = request;
  const content = contentOf(request);
  const words = ["curl", headers.accept === eventStreamType ? "-sN -m 1" : "-s"];
  if (/[[\]{}]/.test(path)) words.push("-g");
  if (method !== "GET") words.push(method === "HEAD" ? "-I" : `-X ${method}`);
  words.push(quote(server.base + path));
  for (const name of Object.keys(server.headers).filter((each) => !Object.hasOwn(headers, each.toLowerCase())))
    words.push(`-H ${quote(`${name}: `)}"$${name.toUpperCase().replace(/\W/g, "_")}"`);
  const own = { ...(content !== undefined && { "content-type": "application/json" }), ...headers };
  for (const [name, value] of Object.entries<string | undefined>(own))
    if (value !== undefined && (name !== "accept" || !value.includes("json")))
      words.push("-H", quote(`${spelled(name)}: ${value}`));
  if (content !== undefined) words.push(bodyOption(request, content));
  return words.join(" ");
}

function spelled(name: string): string {
  return name.replace(/\bid\b|\b\w/g, (start) => start.toUpperCase());
}

/** A report escapes control characters, so such a body is given in base64. */
function bodyOption({ rawBody }: Request, content: string): string {
  if (content.length > maxBodyLength)
    return `--data-binary @body # ${content.length} characters, which start ${quote(content.slice(0, 200))}`;
  const isPlain = !/^@|[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(content) && (!Buffer.isBuffer(rawBody) || isUtf8(rawBody));
  return isPlain
    ? `-d ${quote(content)}`
    : `--data-binary @<(echo ${Buffer.from(rawBody ?? content).toString("base64")} | base64 -d)`;
}
