import { preview } from "../base/json.js";
import type { Content } from "../contract/contract.js";
import { declaredType, flatBodyKind, keywordsOf, mediaKindOf, preferredType } from "../contract/media-types.js";
import { decodeCharset } from "../wire/charset.js";
import type { Forms } from "./call.js";
import type { ClientOptions } from "./client-types.js";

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

/** The body as its declaration, or else its Content-Type, says: parsed, text or bytes. Undefined when it is empty. */
export async function readBody(
  response: Response,
  methodName: string,
  { maxResponseBytes = defaultMaxBytes, parseJson = JSON.parse }: Pick<ClientOptions, "maxResponseBytes" | "parseJson">,
  content: Content = {},
  forms?: Forms,
): Promise<unknown> {
  const given = response.headers.get("content-type");
  const contentType = given ?? "text/plain";
  // A server that stores files sends each in its own type, though the contract may name only one.
  const declared =
    (given === null ? undefined : declaredType(content, given)) ?? (response.ok ? preferredType(content) : undefined);
  const schema = content[declared ?? ""] ?? true;
  const declaredKind = declared && flatBodyKind(declared, schema);
  const isFile = keywordsOf(schema).format === "binary" && (declaredKind === "blob" || declaredKind === "binary");
  const kind = isFile ? declaredKind : mediaKindOf(contentType);
  const bytes = await readBytes(response, methodName, maxResponseBytes);
  if (kind === "blob") return new Blob([bytes], { type: given ?? "" });
  if (kind === "binary") return bytes;
  if (bytes.length === 0) return undefined;
  const text = (): string => decodeCharset(bytes, contentType) ?? new TextDecoder().decode(bytes);
  try {
    if (kind === "json") return parseJson(text());
    if (kind === "text" || kind !== declaredKind) return text();
    const form = new Response(bytes, { headers: { "content-type": contentType } });
    return (await forms?.decode(form, schema)) ?? text();
  } catch {
    const what = kind === "json" ? "JSON" : "a form";
    throw new ResponseError(
      `${methodName} got a ${response.status} whose body is not ${what}`,
      response.status,
      text(),
    );
  }
}

async function readBytes(
  { body, status }: Response,
  methodName: string,
  maxBytes: number,
): Promise<Uint8Array<ArrayBuffer>> {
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

/** Whether trying again would not help. */
export function isFinal(error: unknown): boolean {
  if (!(error instanceof ResponseError)) return false;
  const { status } = error;
  return !(status === 408 || status === 429 || (status >= 500 && status !== 501));
}
