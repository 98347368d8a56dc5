import { expect } from "vitest";
import { corpusFile } from "../support/outside.js";
import { collect, fiveNames, sdkTest, sorted } from "./sdk-test.js";

const step = sdkTest({
  package: "stripe",
  contract: (context) => corpusFile(context, "sdks/stripe/spec3.yaml"),
  connect: ({ default: Stripe }, { hostname, port }) =>
    new Stripe("sk_test_mock", { protocol: "http", host: hostname, port, maxNetworkRetries: 0, telemetry: false }),
});

const ada = { name: "Ada", email: "ada@example.com", metadata: { plan: "gold" } };
const bob = { name: "Bob", email: "bob@example.com" };
const nameOf = ({ name }: any) => name;

step("create", async ({ customers }) => {
  const [first, second] = [await customers.create(ada), await customers.create(bob)];
  expect(first).toMatchObject({ ...ada, object: "customer", id: expect.stringMatching(/./) });
  expect(second.id).not.toBe(first.id);
});

step("read", async ({ customers }) => {
  const { id } = await customers.create(ada);
  await customers.create(bob);
  expect(await customers.retrieve(id)).toMatchObject({ ...ada, id });
});

step("update", async ({ customers }) => {
  const { id } = await customers.create(ada);
  const updated = { ...ada, id, name: "Ada Lovelace" };
  expect(await customers.update(id, { name: updated.name })).toMatchObject(updated);
  expect(await customers.retrieve(id)).toMatchObject(updated);
});

step("list", async ({ customers }) => {
  await customers.create(ada);
  await customers.create(bob);
  const list = await customers.list();
  expect([list.object, list.has_more, sorted(list.data, nameOf)]).toEqual(["list", false, ["Ada", "Bob"]]);
});

step("a child", async ({ customers }) => {
  const [owner, other] = [await customers.create(ada), await customers.create(bob)];
  const taxId = { type: "eu_vat", value: "DE123456789" };
  const { id } = await customers.createTaxId(owner.id, taxId);
  expect(await customers.retrieveTaxId(owner.id, id)).toMatchObject({ ...taxId, id, customer: owner.id });
  expect((await customers.listTaxIds(owner.id)).data).toMatchObject([{ id }]);
  expect((await customers.listTaxIds(other.id)).data).toEqual([]);
});

step("auto-pagination", async ({ customers }) => {
  for (const name of fiveNames) await customers.create({ name });
  expect(await customers.list({ limit: 2 })).toMatchObject({ has_more: true, data: [{}, {}] });
  expect(sorted(await collect(customers.list({ limit: 2 })), nameOf)).toEqual(fiveNames);
});

step("a filter", async ({ customers }) => {
  await customers.create(ada);
  await customers.create(bob);
  expect((await customers.list({ email: bob.email })).data).toMatchObject([bob]);
});

step("delete", async ({ customers }) => {
  const { id } = await customers.create(ada);
  await customers.create(bob);
  expect(await customers.del(id)).toMatchObject({ id, deleted: true });
  expect((await customers.list()).data).toMatchObject([bob]);
});

// A deleted customer can still be read from the real API, but a product cannot.
step("gone afterwards", async ({ products }) => {
  const { id } = await products.create({ name: "Tea" });
  expect(await products.retrieve(id)).toMatchObject({ id, name: "Tea" });
  await products.del(id);
  await expect(products.retrieve(id)).rejects.toMatchObject({ statusCode: 404 });
});

step("an action", async ({ paymentIntents }) => {
  const payment = { amount: 1200, currency: "eur" };
  const { id, status } = await paymentIntents.create(payment);
  expect(status).not.toBe("canceled");
  expect(await paymentIntents.cancel(id)).toMatchObject({ ...payment, id, status: "canceled" });
  expect(await paymentIntents.retrieve(id)).toMatchObject({ status: "canceled" });
  await expect(paymentIntents.cancel("pi_unknown")).rejects.toMatchObject({ statusCode: 404 });
});
