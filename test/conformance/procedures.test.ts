import { expect, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { mockOf, openapi, text } from "../support/contracts.js";

const get = (more = {}) => ({ get: { responses: { 200: { description: "" } }, ...more } });

test("a GET that may change data is not sent", async () => {
  const { contract, url, mock } = await mockOf(
    openapi({ "/reset": get({ "x-livespec": { safe: false } }), "/rpc?do=purge": get(), "/rpc?do=list": get() }),
  );
  expect((await verify({ contract, url })).counts).toMatchObject({ passed: 1, skipped: 2, failed: 0 });
  expect(mock.control.requests().filter((request) => /reset|purge/.test(request.url))).toEqual([]);
});

test("a header that is negotiated need not be refused", async () => {
  const parameters = [{ name: "Accept-Language", in: "header", schema: { ...text, enum: ["de"] } }];
  const { contract, url } = await mockOf(openapi({ "/": get({ parameters }) }));
  expect((await verify({ contract, url })).ok).toBe(true);
});
