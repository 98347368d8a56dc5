import { mediaKindOf } from "../contract/media.js";
import { preview } from "../json.js";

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

/** The body as its Content-Type says: parsed JSON, text or bytes. Undefined when it is empty. */
export async function readBody(response: Response, methodName: string): Promise<unknown> {
  const kind = mediaKindOf(response.headers.get("content-type") ?? "text/plain");
  if (kind === "binary") return new Uint8Array(await response.arrayBuffer());
  const text = await response.text();
  if (text === "") return undefined;
  try {
    return kind === "json" ? JSON.parse(text) : text;
  } catch {
    throw new ResponseError(`${methodName} got a ${response.status} whose body is not JSON`, response.status, text);
  }
}
