import { expect, test } from "vitest";
import { guardControl } from "../../mock/control/guard.js";
import { isLoopback } from "../../mock/edges/http/loopback.js";
import { startSubman } from "../support/subman.js";

test("pages on local ports, and of the given origins, may use the contract's routes", async () => {
  const api = await startSubman({ auth: true, corsOrigins: ["https://App.example.org/"] });
  const asking = {
    "access-control-request-method": "GET",
    "access-control-request-headers": "last-event-id,authorization",
  };
  for (const origin of ["http://localhost:5173", "http://[::1]:1", "https://app.example.org"]) {
    const allowed = { "access-control-allow-origin": origin, "access-control-allow-credentials": "true" };
    expect(await api.send("OPTIONS", "/realm", undefined, { origin, ...asking })).toMatchObject({
      status: 204,
      headers: { ...allowed, "access-control-allow-headers": "last-event-id,authorization" },
    });
    expect(await api.get("/realm", { origin })).toMatchObject({ status: 401, headers: allowed });
    const stream = await api.subscribe("/realm", undefined, {
      origin,
      authorization: `Bearer ${await api.mock.control.token()}`,
    });
    expect(stream.headers).toMatchObject({
      ...allowed,
      "access-control-expose-headers": expect.stringContaining("Livespec-Resume"),
    });
  }
  for (const origin of ["https://example.org", "http://localhost.example.org", "null"])
    expect((await api.get("/realm", { origin })).headers).not.toHaveProperty("access-control-allow-origin");
  await expect(startSubman({ corsOrigins: ["example.org"] })).rejects.toThrow("--cors-origin must be");
});

test("no page of another origin can use the control routes, whatever CORS allows", async () => {
  const api = await startSubman({ corsOrigins: ["*"] });
  await api.post("/realm", { id: "kept" });
  const foreign: Record<string, string>[] = [
    { origin: "http://localhost:1" },
    { origin: "null" },
    { "sec-fetch-site": "same-site" },
    { host: "rebound.example" },
  ];
  for (const headers of foreign) {
    const answer = await api.send("POST", "/_livespec/reset", undefined, headers);
    expect([answer.status, answer.headers["access-control-allow-origin"]]).toEqual([403, undefined]);
  }
  expect((await api.get("/%5Flivespec/fixtures", { origin: "http://localhost:1" })).status).not.toBe(200);
  expect(await api.ids("/realm")).toContain("kept");
  expect((await api.send("POST", "/_livespec/reset", undefined, { origin: api.url })).status).toBe(204);
});

test("a bind beyond loopback needs a password", async () => {
  for (const host of ["0.0.0.0", "::", ""])
    await expect(startSubman({ host })).rejects.toThrow("needs --admin-password");
  expect(["127.0.0.2", "::1", "LOCALHOST", "127.0.0.1.example.org", "192.0.2.1", "::2"].map(isLoopback)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});

// Tests listen on loopback only, so the guard is called directly here.
test("the guard of such a mock asks for that password", async () => {
  const statusFor = async (pair?: string) => {
    const headers = pair ? { authorization: `Basic ${btoa(pair)}` } : {};
    try {
      guardControl({ method: "GET", url: "/", host: "mock.example", headers } as any, "right");
      return 200;
    } catch (error: any) {
      return error.status;
    }
  };
  expect([
    await statusFor(),
    await statusFor("admin:wrong"),
    await statusFor("other:right"),
    await statusFor("admin:right"),
  ]).toEqual([401, 401, 401, 200]);
});
