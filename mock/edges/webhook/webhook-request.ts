import { toJson } from "../../../runtime/base/exact-json.js";
import { type NamedSchemas, refTo } from "../../../runtime/contract/schema.js";
import { signatureOf } from "../../../runtime/webhooks/signature.js";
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
    ...(secret && { "webhook-signature": signatureOf(secret, messageId, timestamp, body) }),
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
