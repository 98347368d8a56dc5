import { MIMEType } from "node:util";
import { HttpError } from "./http-error.js";

/** Fields are counted before they are parsed, since one can be two bytes on the wire and hundreds in memory. */
const maxFields = 10_000;

export function parseUrlEncoded(text: string): Iterable<[string, string]> {
  if (occursOver(text, "&", maxFields - 1)) throw tooManyFields();
  return new URLSearchParams(text);
}

export async function parseMultipart(bytes: Buffer, contentType: string): Promise<Iterable<[string, unknown]>> {
  try {
    const boundary = new MIMEType(contentType).params.get("boundary");
    if (!occursOver(bytes, `\r\n--${boundary ?? ""}`, maxFields))
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- it buffers, and the body already is buffered
      return await new Response(bytes, { headers: { "content-type": contentType } }).formData();
  } catch {
    throw new HttpError(400, "body is not valid multipart/form-data");
  }
  throw tooManyFields();
}

function occursOver(whole: string | Buffer, part: string, times: number): boolean {
  let count = 0;
  for (let at = whole.indexOf(part); at >= 0; at = whole.indexOf(part, at + part.length))
    if (++count > times) return true;
  return false;
}

function tooManyFields(): HttpError {
  return new HttpError(413, `body has over ${maxFields} fields`);
}
