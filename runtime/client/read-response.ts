import { preview } from "../base/json.js";
import { mediaKindOf } from "../contract/media.js";

/** The server answered in a way that the method's types do not cover, or refused a subscription. */
export class ResponseError extends Error {
  override readonly name = "ResponseError";

  constructor(
    problem: string,
    readonly status: number,
    readonly body: unknown,
  ) {
    super(body === undefined ? problem : `${problem}: ${preview(body)}`);
  }
}

/** Just below the longest string that V8 can hold. */
const defaultMaxBytes = 500 * 1024 * 1024;

/** The body as its Content-Type says: parsed JSON, text or bytes. Undefined when it is empty. */
export async function readBody(response: Response, methodName: string, maxBytes = defaultMaxBytes): Promise<unknown> {
  const kind = mediaKindOf(response.headers.get("content-type") ?? "text/plain");
  const bytes = await readBytes(response, methodName, maxBytes);
  if (kind === "binary") return bytes;
  const text = new TextDecoder().decode(bytes);
  if (text === "") return undefined;
  try {
    return kind === "json" ? JSON.parse(text) : text;
  } catch {
    throw new ResponseError(`${methodName} got a ${response.status} whose body is not JSON`, response.status, text);
  }
}

async function readBytes({ body, status }: Response, methodName: string, maxBytes: number): Promise<Uint8Array> {
  const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    chunks.push(chunk.value);
    if ((length += chunk.value.length) <= maxBytes) continue;
    await reader?.cancel().catch(() => undefined);
    const problem = `${methodName} got a ${status} whose body is over ${maxBytes} bytes (maxResponseBytes)`;
    throw new ResponseError(problem, status, undefined);
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
