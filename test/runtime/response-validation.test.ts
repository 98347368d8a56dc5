import { expect, test } from "vitest";
import { contractClient } from "../../runtime/client/index.js";
import { messageValidator, responseValidator } from "../../runtime/validation/index.js";
import { contractOf, json, object, openapi, text } from "../support/contracts.js";

const user = object({ name: text, password: { ...text, writeOnly: true } }, ["name", "password"]);
const stream = {
  description: "",
  content: { "text/event-stream": { itemSchema: object({ n: { type: "integer" } }) } },
};
const document = openapi({
  "/me": { get: { operationId: "me", responses: { 200: json(user), 204: { description: "" }, "4XX": json(text) } } },
  "/ticks": { get: { operationId: "ticks", responses: { 200: stream } } },
});

async function clientGetting(status: number, body: string | null, type = "application/json", isChecked = true) {
  const { contract } = await contractOf(document);
  const checks = {
    validateResponse: responseValidator(contract),
    validators: { Tick: messageValidator(contract, contract.channels[0].messages[0].schemaName) },
  };
  const fetch = async () => new Response(body, { status, headers: { "content-type": type } });
  return contractClient(contract, { baseUrl: "", fetch, ...(isChecked && checks) }) as any;
}

test.for([
  [200, '{"name":"a"}'],
  [204, null],
  [404, '"gone"'],
] as const)("a %i with %s passes", async ([status, body]) => {
  expect(await (await clientGetting(status, body)).me()).toMatchObject({ status });
});

test.for([
  [200, '{"name":1}', undefined, "body.name must be of type string, but is 1"],
  [200, "", undefined, "body is required"],
  [404, "{}", undefined, "body must be of type string"],
  [200, "<p>", "text/html", "the Content-Type must be application/json, but is text/html"],
] as const)("a %i with %j is refused, but only on request", async ([status, body, type, problem]) => {
  await expect((await clientGetting(status, body, type)).me()).rejects.toMatchObject({
    name: "ResponseError",
    status,
    message: expect.stringContaining(`me got a ${status} that breaks the contract (${problem}`),
  });
  expect(await (await clientGetting(status, body, type, false)).me()).toMatchObject({ status });
});

test("validators check the events of a stream", async () => {
  const client = await clientGetting(200, 'data: {"n":1}\n\ndata: {"n":"x"}\n\n', "text/event-stream");
  const events = client.ticksStream()[Symbol.asyncIterator]();
  expect((await events.next()).value.data).toEqual({ n: 1 });
  await expect(events.next()).rejects.toThrow(/payload\.n must be of type integer/);
});
