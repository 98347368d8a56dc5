import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from "node:crypto";
import { parseExactJson, toJson } from "../../../runtime/base/exact-json.js";
import { mapValues } from "../../../runtime/base/json.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { AttributeMap } from "./attribute.js";
import { refuse } from "./refuse.js";

const [nonceLength, tagLength] = [12, 16];

/** Carries write-only values from one broker to another that has the same SEMP version (S40). */
export class Opaque {
  readonly #key: Buffer;

  constructor(
    readonly password: string,
    readonly version: string,
  ) {
    const { length } = Array.from(password);
    if (length < 8 || length > 128) refuse("INVALID_PARAMETER", "opaquePassword must be 8 to 128 characters long");
    // The salt is fixed, since another mock must find the same key from the password alone.
    this.#key = scryptSync(password, `livespec opaque ${version.split(".", 2).join(".")}`, 32, { N: 4096 });
  }

  seal(value: string): string {
    const nonce = randomBytes(nonceLength);
    const cipher = createCipheriv("aes-256-gcm", this.#key, nonce);
    const sealed = Buffer.concat([cipher.update(toJson(value)), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), sealed]).toString("base64url");
  }

  /** A request's body, with its opaque attributes in the clear. */
  openAll(body: Attributes, attributes: AttributeMap): Attributes {
    return mapValues(body, (value, name) =>
      attributes.get(name)?.isOpaque && typeof value === "string" ? this.#open(value, name) : value,
    );
  }

  #open(text: string, name: string): unknown {
    const bytes = Buffer.from(text, "base64url");
    try {
      // Decoding passes over stray characters, which would let an altered value through.
      if (bytes.toString("base64url") !== text) throw new TypeError("not base64url");
      const nonce = bytes.subarray(0, nonceLength);
      const decipher = createDecipheriv("aes-256-gcm", this.#key, nonce, { authTagLength: tagLength });
      decipher.setAuthTag(bytes.subarray(nonceLength, nonceLength + tagLength));
      const opened = Buffer.concat([decipher.update(bytes.subarray(nonceLength + tagLength)), decipher.final()]);
      return parseExactJson(opened.toString());
    } catch {
      return refuse("INVALID_PARAMETER", `${name} was not encrypted with this opaquePassword and SEMP version`);
    }
  }
}
