import { createServer } from "node:http";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { listen, market } from "./market.js";

const secret = `whsec_${Buffer.from("a key of the tests").toString("base64")}`;
const payout = '{"cents": 5}';

function signed(body: string, at = new Date()) {
  const headers = {
    "Content-Type": "application/json",
    "Webhook-Id": "m1",
    "Webhook-Timestamp": String(Math.floor(at.getTime() / 1000)),
    "Webhook-Signature": `v1,older ${new Webhook(secret).sign("m1", at, body)}`,
  };
  return { headers, body };
}

test("a signed request becomes an event, from its parts, a Request, or node:http", async () => {
  const expected = { event: "payoutSent", data: { cents: 5 }, id: "m1" };
  const options = { secret: ["whsec_b3RoZXI=", secret], bodyLimit: 100 };
  const url = await listen(
    createServer((request, response) =>
      market.receiveWebhook(request, options).then(
        (event: unknown) => response.end(JSON.stringify(event)),
        ({ status }: { status: number }) => response.writeHead(status).end(),
      ),
    ),
  );
  const init = { method: "POST", ...signed(payout) };
  expect(await market.receiveWebhook(signed(payout), options)).toEqual(expected);
  expect(await market.receiveWebhook(new Request(url, init), options)).toEqual(expected);
  expect(await (await fetch(url, init)).json()).toEqual(expected);
  expect((await fetch(url, { ...init, body: " ".repeat(101) })).status).toBe(413);
});

test.for([
  ["a changed body", () => ({ ...signed(payout), body: '{"cents": 6}' }), 401, "does not fit"],
  ["an old timestamp", () => signed(payout, new Date(0)), 401, "within 300 seconds"],
  ["no signature", () => ({ headers: {}, body: payout }), 401, "is required"],
  ["an invalid payload", () => signed('{"cents": 0}'), 400, "as payoutSent, body.cents"],
  ["no JSON", () => signed("{"), 400, "not valid JSON"],
] as const)("a request with %s is refused", async ([, request, status, problem]) => {
  const refusal = { status, message: expect.stringContaining(problem) };
  await expect(market.receiveWebhook(request(), { secret })).rejects.toMatchObject(refusal);
});

test("webhooks that look alike are told apart by a header or the option only, and never guessed", async () => {
  const body = '{"id":"a","item":"pen","count":1}';
  const eventOf = async (headers: object, options?: object) =>
    (await market.receiveWebhook({ headers, body }, options)).event;
  await expect(eventOf({})).rejects.toThrow("could be orderCreated or orderUpdated");
  expect(await eventOf({}, { only: ["orderUpdated"] })).toBe("orderUpdated");
  expect(await eventOf({ "x-event": "orderUpdated" })).toBe("orderUpdated");
});

test("a secret that is not set, and a body that was parsed, are the program's mistakes", async () => {
  await expect(market.receiveWebhook(signed(payout), { secret: undefined })).rejects.toThrow(TypeError);
  await expect(market.receiveWebhook({ headers: {}, body: { cents: 5 } })).rejects.toThrow("parsed already");
});
