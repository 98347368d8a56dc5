import { onTestFinished } from "vitest";
import type { MockOptions } from "../../mock/server/mock-options.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import { apiAt } from "./api.js";
import { contractOf, inPath, json, object, openapi, ref, text } from "./contracts.js";
import { createProject } from "./project.js";

const order = ref("Order");
const one = { 200: json(order), 404: { description: "" } };
const shop = object({ id: text, name: text });

/** Shops with orders, which can be cancelled and starred. `more` adds paths. */
export const ordersApi = (more: object = {}, document: object = {}) =>
  openapi(
    {
      "/shops": { post: { requestBody: json(shop), responses: { 201: json(shop) } } },
      "/shops/{shopId}": { parameters: [inPath("shopId")], delete: { responses: { 204: { description: "" } } } },
      "/shops/{shopId}/orders": {
        parameters: [inPath("shopId")],
        get: {
          parameters: [
            { name: "watch", in: "query", schema: { type: "boolean" } },
            { name: "status", in: "query", schema: text },
          ],
          responses: { 200: json({ type: "array", items: order }) },
        },
        post: { requestBody: json(order), responses: { 201: json(order) } },
      },
      "/shops/{shopId}/orders/{orderId}": {
        parameters: [inPath("shopId"), inPath("orderId")],
        patch: { requestBody: json(order), responses: one },
        delete: { responses: one },
      },
      "/shops/{shopId}/orders/{orderId}/cancel": {
        parameters: [inPath("shopId"), inPath("orderId")],
        post: { responses: one },
      },
      "/shops/{shopId}/orders/{orderId}/print": {
        parameters: [inPath("shopId"), inPath("orderId")],
        post: { operationId: "print-order", requestBody: json(object({ itemName: text })), responses: one },
      },
      ...more,
    },
    {
      Order: object({
        id: text,
        itemName: text,
        quantity: { type: "integer" },
        status: { type: "string", enum: ["open", "shipped", "cancelled"] },
        pin: { type: "string", writeOnly: true },
      }),
    },
    document,
  );

/** An AsyncAPI 3 document in which the application sends each of these messages, by address and name. */
export function sending(channels: Record<string, Record<string, object>>, action = "send") {
  const entries = Object.entries(channels).map(([address, messages], index) => {
    const parameters = Object.fromEntries([...address.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, {}]));
    return [`channel${index}`, { address, messages, ...(address.includes("{") && { parameters }) }] as const;
  });
  const operations = entries.map(([name]) => [name, { action, channel: { $ref: `#/channels/${name}` } }]);
  return {
    asyncapi: "3.0.0",
    info: { title: "Events", version: "1" },
    channels: Object.fromEntries(entries),
    operations: Object.fromEntries(operations),
  };
}

export function pairOf(api: object, events?: object) {
  const file = events && createProject({ "events.json": JSON.stringify(events, null, 1) }).path("events.json");
  return contractOf(api, {}, file ? { asyncapi: [file] } : {});
}

export async function liveMockOf(api: object, events?: object, options: Partial<MockOptions> = {}) {
  const { contract, warnings } = await pairOf(api, events);
  const mock = await launchMock({
    contract,
    live: true,
    fixtures: { "/shops": [{ id: "a", name: "Attic" }, { id: "b" }] },
    ...options,
  });
  onTestFinished(() => mock.stop());
  return { ...apiAt(mock.url), mock, contract, warnings };
}
