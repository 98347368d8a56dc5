import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:https";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { type MockOptions, startMock } from "../../../generated/semp/index.js";
import { createCertificate } from "../../support/certificate.js";
import { ldapAt, suffix } from "../../support/ldap.js";

const path = "/msgVpns/shop/clientUsernames/checkout";

async function start(options: MockOptions) {
  const mock = await startMock(options);
  onTestFinished(() => mock.stop());
  const ldap = await ldapAt(mock.ldapUrl);
  return {
    send: async (method: string, url: string, body?: object) => {
      const headers = { "content-type": "application/json" };
      const outgoing = request(mock.url + url, { method, headers, ca: readFileSync(options.tlsCert!) });
      const [response] = await once(outgoing.end(body && JSON.stringify(body)), "response");
      return json(response) as any;
    },
    storedPassword: async () =>
      (await ldap.entries(`id=checkout,ou=clientUsernames,id=shop,ou=msgVpns,${suffix}`))[0].password,
  };
}

test("S40: a password travels to another mock encrypted, and only with the same key and version", async (context) => {
  const tls = await createCertificate(context);
  const shop = { "/msgVpns": [{ msgVpnName: "shop" }] };
  const [source, target, older] = await Promise.all([
    start(tls),
    start({ ...tls, fixtures: shop }),
    start({ ...tls, fixtures: { ...shop, "/about/api": [{ sempVersion: "2.40" }] } }),
  ]);
  const url = `/config${path}?opaquePassword=long%20enough`;
  const { data } = await source.send("GET", url);
  expect(Buffer.from(data.password, "base64url").toString()).not.toContain("checkout-secret");
  expect((await source.send("GET", url)).data.password).not.toBe(data.password);
  expect((await source.send("GET", `/config${path}`)).data).not.toHaveProperty("password");

  const altered = data.password.replace(/^./, (first: string) => (first === "A" ? "B" : "A"));
  const refused = [
    await target.send("PUT", `${url}2`, data),
    await target.send("PUT", url, { ...data, password: altered }),
    await target.send("PUT", url, { ...data, password: "in the clear" }),
    await older.send("PUT", url, data),
    await source.send("GET", `/config${path}?opaquePassword=short`),
    await source.send("GET", `/monitor${path}?opaquePassword=long%20enough`),
  ];
  expect(refused.map(({ meta }) => meta.error.code)).toEqual([11, 11, 11, 11, 11, 11]);
  expect((await target.send("PUT", url, data)).meta.responseCode).toBe(200);
  expect(await target.storedPassword()).toBe("checkout-secret");
});

test("S20: PUT keeps an omitted password, unless opaquePassword is given", async (context) => {
  const broker = await start(await createCertificate(context));
  await broker.send("PUT", `/config${path}`, {});
  expect(await broker.storedPassword()).toBe("checkout-secret");
  await broker.send("PUT", `/config${path}?opaquePassword=12345678`, {});
  expect(await broker.storedPassword()).toBeUndefined();
});

test("S40: opaquePassword is refused without TLS", async () => {
  const mock = await startMock();
  onTestFinished(() => mock.stop());
  const response = await fetch(`${mock.url}/config${path}?opaquePassword=12345678`);
  expect([response.status, ((await response.json()) as any).meta.error.description]).toEqual([
    400,
    expect.stringContaining("HTTPS"),
  ]);
});
