import { roundIntegers } from "../base/exact-json.js";
import { getOwn, pointerKeys, unwrap } from "../base/json.js";
import type { Contract, Message } from "../contract/contract.js";
import { webhookMessagesOf } from "../contract/messages.js";
import { likeliestOf } from "../contract/outline.js";
import { allFieldsOf, type NamedSchemas, refTo } from "../contract/schema.js";
import { defaultBodyLimit } from "../http/server-options.js";
import { Validator } from "../validation/validator.js";
import { describeViolation } from "../validation/violation.js";
import { decodeBody, type DecodedBody } from "../wire/decode-body.js";
import { ValueDecoder } from "../wire/decode-value.js";
import { HttpError } from "../wire/http-error.js";
import { bytesOf, headersOf, type WebhookRequest } from "./read-request.js";
import { checkSignature } from "./signature.js";

export interface ReceivedWebhook<Name extends string = string, Data = unknown> {
  event: Name;
  data: Data;
  /** The `webhook-id` header, which stays the same when a delivery is repeated. */
  id: string | undefined;
}

export interface WebhookOptions<Name extends string = string> {
  /** With it, a request must have a Standard Webhooks signature. Give several while one replaces another. */
  secret?: string | readonly string[];
  /** The webhooks that come to this URL. All by default. */
  only?: readonly Name[];
  /** The largest body, in bytes. 10 MiB by default. */
  bodyLimit?: number;
}

export type WebhookReceiver<Webhook extends ReceivedWebhook> = <Name extends Webhook["event"] = Webhook["event"]>(
  request: WebhookRequest,
  options?: WebhookOptions<Name>,
) => Promise<Extract<Webhook, { event: Name }>>;

interface Reading {
  message: Message;
  data: unknown;
  problem: string | undefined;
}

export function webhookReceiver<Webhook extends ReceivedWebhook>(contract: Contract): WebhookReceiver<Webhook> {
  const receive = async (request: WebhookRequest, options: WebhookOptions = {}): Promise<ReceivedWebhook> => {
    const { secret, only, bodyLimit = defaultBodyLimit } = options;
    const secrets = "secret" in options ? [secret ?? ""].flat() : undefined;
    // A variable that is not set must not switch the check off.
    if (secrets?.includes(""))
      throw new TypeError('The option "secret" is empty. Leave it out to take unsigned requests');
    const [headers, bytes] = [headersOf(request), await bytesOf(request, bodyLimit)];
    if (secrets) checkSignature(secrets, headers, bytes);
    const messages = webhookMessagesOf(contract).filter(({ event }) => only?.includes(event) ?? true);
    const { message, data } = choose(
      await readingsOf(bytes, headers, messages, contract.schemas),
      headers,
      contract.schemas,
    );
    return { event: message.event, data: roundIntegers(data), id: headers["webhook-id"] };
  };
  return receive as WebhookReceiver<Webhook>;
}

async function readingsOf(
  bytes: Buffer,
  headers: Record<string, string>,
  messages: Message[],
  schemas: NamedSchemas,
): Promise<Reading[]> {
  const validator = Validator.for(schemas, "response");
  const readings: Reading[] = [];
  let asJson: Promise<DecodedBody> | undefined;
  for (const message of messages) {
    const { contentType = "application/json", schemaName } = message;
    const schema = refTo(schemaName);
    const decode = (): Promise<DecodedBody> =>
      decodeBody(bytes, headers["content-type"], { required: true, content: { [contentType]: schema } }, schemas);
    try {
      // JSON reads the same whatever its schema, and a contract may have hundreds of webhooks.
      const body = await (message.contentType === undefined ? (asJson ??= decode()) : decode());
      const violation = body.schema === true ? undefined : validator.check(schema, body.value);
      const problem = violation ? describeViolation("body", violation) : problemWithHeaders(message, headers, schemas);
      readings.push({ message, data: body.value, problem });
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      readings.push({ message, data: undefined, problem: error.message });
    }
  }
  return readings;
}

function problemWithHeaders(
  { headers: schema }: Message,
  headers: Record<string, string>,
  schemas: NamedSchemas,
): string | undefined {
  const declared = [...allFieldsOf(schema, schemas)].flatMap(([name, field]) => {
    const text = getOwn(headers, name.toLowerCase());
    return text === undefined ? [] : [[name, new ValueDecoder(schemas, "response").decode(text, field)] as const];
  });
  const violation = Validator.for(schemas, "response").check(schema ?? true, Object.fromEntries(declared));
  return violation && describeViolation("header", violation);
}

/** A request does not say which webhook it is, so that must follow from its body and headers. */
function choose(readings: Reading[], headers: Record<string, string>, schemas: NamedSchemas): Reading {
  const valid = readings.filter(({ problem }) => problem === undefined);
  const tagged = (valid.length > 0 ? valid : readings).filter((reading) => isTaggedAs(reading, headers));
  const likeliest = likeliestOf(tagged.length > 0 ? tagged : valid.length > 0 ? valid : readings, schemas);
  const [first] = likeliest;
  if (!first || valid.length === 0) {
    const problems = likeliest.slice(0, 5).map(({ message, problem }) => `as ${message.event}, ${problem}`);
    throw new HttpError(400, `The request is no declared webhook: ${problems.join("; ")}`);
  }
  const names = new Set(likeliest.map(({ message }) => message.event));
  if (names.size === 1) return first;
  throw new HttpError(
    400,
    `The request could be ${[...names].slice(0, 5).join(" or ")}. Give each its own URL, and the option "only"`,
  );
}

/** Whether a header names the webhook, or the request has the values that tell one of its kinds of change. */
function isTaggedAs({ message, data }: Reading, headers: Record<string, string>): boolean {
  const valueAt = (place: string): unknown =>
    place.startsWith("/") ? unwrap(data, pointerKeys(place)) : getOwn(headers, place.toLowerCase());
  const tags = (message.bindings ?? [])
    .map(({ kinds = {} }) => Object.entries(kinds))
    .filter((each) => each.length > 0);
  return (
    Object.values(headers).includes(message.event) ||
    tags.some((each) => each.every(([place, values]) => Object.values(values).includes(valueAt(place))))
  );
}
