import { createHmac } from "node:crypto";
import { toJson } from "../../../runtime/base/exact-json.js";
import { type NamedSchemas, refTo } from "../../../runtime/contract/schema.js";
import { encodeBody } from "../../../runtime/wire/encode-body.js";
import type { Outgoing } from "../../world/events/outgoing.js";

export interface WebhookRequest {
  method: string;
  headers: Record<string, string>;
  body: Buffer;
}

const framingHeaders = /^(host|connection|content-length|content-type|transfer-encoding|expect|upgrade)$/;

/** One attempt to deliver a message, with the headers of Standard Webhooks. */
export async function webhookRequest(
  outgoing: Outgoing,
  schemas: NamedSchemas,
  secret: string | undefined,
): Promise<WebhookRequest> {
  const { channel, message, data, text, messageId } = outgoing;
  const { method = "POST" } = channel.webhook ?? {};
  const layout = { type: message.contentType ?? "application/json", schema: refTo(message.schemaName), schemas };
  const encoded = encodeBody(data, layout) ?? { contentType: "application/json", body: text };
  const hasBody = method !== "GET" && method !== "HEAD";
  const body = Buffer.from(await new Blob(hasBody ? [encoded.body] : []).arrayBuffer());
  const timestamp = String(Math.floor(Date.now() / 1000));
  const headers = {
    "user-agent": "livespec",
    ...declaredHeaders(outgoing),
    ...(hasBody && { "content-type": encoded.contentType, "content-length": String(body.length) }),
    "webhook-id": messageId,
    "webhook-timestamp": timestamp,
    ...(secret && { "webhook-signature": signature(secret, `${messageId}.${timestamp}.`, body) }),
  };
  return { method, headers, body };
}

function declaredHeaders({ headers }: Outgoing): Record<string, string> {
  const lines = Object.entries(headers).map(([name, value]) => {
    const text = typeof value === "string" ? value : toJson(value);
    // A record's field may hold anything, and a header only printable ASCII.
    return [name.toLowerCase(), text.toWellFormed().replace(/[^ -~]/gu, encodeURIComponent)] as const;
  });
  return Object.fromEntries(lines.filter(([name]) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !framingHeaders.test(name)));
}

/** The standard's libraries take a secret as base64, with or without its prefix. Any other text is the key itself. */
function signature(secret: string, prefix: string, body: Buffer): string {
  const encoded = secret.replace(/^whsec_/, "");
  const isBase64 = /^[A-Za-z0-9+/]+={0,2}$/.test(encoded) && (encoded !== secret || encoded.length % 4 === 0);
  const key = isBase64 ? Buffer.from(encoded, "base64") : secret;
  return `v1,${createHmac("sha256", key).update(prefix).update(body).digest("base64")}`;
}
