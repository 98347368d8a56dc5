import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { HttpError } from "../wire/http-error.js";

/** Undoes a `Content-Encoding`. The limit is on what comes out, however small the packed bytes are. */
export async function unpackBody(bytes: Buffer, encoding: string, limit: number): Promise<Buffer> {
  const name = encoding.trim().toLowerCase();
  if (name === "identity" || name === "") return bytes;
  if (name !== "gzip" && name !== "x-gzip")
    throw new HttpError(415, `header.Content-Encoding must be gzip or identity, but is ${encoding}`);
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw error instanceof RangeError
      ? new HttpError(413, `body is over ${limit} bytes when unpacked`)
      : new HttpError(400, "body is not valid gzip");
  }
}
