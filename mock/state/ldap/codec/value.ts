import { isUtf8 } from "node:buffer";

/** An attribute value: text, or bytes that are not UTF-8. */
export type Value = string | Buffer;

export interface Attribute {
  name: string;
  values: readonly Value[];
}

export function valueOf(bytes: Buffer): Value {
  // A copy, or one small value would keep the whole received chunk alive.
  return isUtf8(bytes) ? bytes.toString() : Buffer.from(bytes);
}
