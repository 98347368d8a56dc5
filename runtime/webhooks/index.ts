export { HttpError } from "../wire/http-error.js";
export type { WebhookRequest } from "./read-request.js";
export { type ReceivedWebhook, type WebhookOptions, webhookReceiver } from "./webhook-receiver.js";
