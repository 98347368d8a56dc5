import { createSecureContext, type SecureContext } from "node:tls";
import { InputError } from "../../common/input/input-error.js";
import { readText } from "../../common/input/read-text.js";
import { messageOf } from "../../runtime/base/json.js";
import type { MockOptions } from "./mock-options.js";

export interface Certificate {
  cert: string;
  key: string;
  context: SecureContext;
}

export function readCertificate({ tlsCert, tlsKey }: MockOptions): Certificate | undefined {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new InputError("TLS needs both --tls-cert and --tls-key.");
  const [cert, key] = [readText(tlsCert), readText(tlsKey)];
  try {
    return { cert, key, context: createSecureContext({ cert, key }) };
  } catch (error) {
    throw new InputError(`${tlsCert} and ${tlsKey} are not a PEM certificate and its key: ${messageOf(error)}`);
  }
}
