import { expect, test } from "vitest";
import { mergePatch } from "../../common/patch/merge-patch.js";
import { contract } from "../../generated/subman/contract.js";
import { weightIn } from "../../runtime/base/accept.js";
import { Dispatcher } from "../../runtime/http/dispatcher.js";
import { parseRequestBody, validateRequest } from "../../runtime/http/request-reader.js";
import { HttpError } from "../../runtime/wire/http-error.js";

const request = (method: string, url: string, body?: object): any => ({
  ...{ method, url, originalUrl: url, mountPath: "", protocol: "http", host: "api.example", headers: {} },
  readBody: async () => body && Buffer.from(JSON.stringify(body)),
});

test("a plain request gets a plain response, through the interceptors in their order", async () => {
  const steps: string[] = [];
  const step = (name: string) => async (call: any, next: any) => {
    steps.push(`${name}: ${call.operation.name}, ${typeof call.body} body, ${typeof call.input} input`);
    call.responseHeaders[`x-${name}`] = "1";
    if (call.query.has(name)) throw new HttpError(429, `${name} says no`);
    return next(call);
  };
  const handlers = { updateRealm: ({ path, body }: any) => ({ status: 200, body: { id: path.realmId, ...body } }) };
  const interceptors = [step("a"), parseRequestBody, undefined, step("b"), validateRequest, step("c")];
  const { dispatch } = new Dispatcher(contract, handlers, { interceptors });

  expect(await dispatch(request("PATCH", "/realm/r", { description: "d" }))).toEqual({
    call: expect.objectContaining({ bytes: expect.any(Buffer) }),
    status: 200,
    headers: { "content-type": "application/json", "x-a": "1", "x-b": "1", "x-c": "1" },
    body: '{"id":"r","description":"d"}',
  });
  expect(steps).toEqual([
    "a: updateRealm, undefined body, undefined input",
    "b: updateRealm, object body, undefined input",
    "c: updateRealm, object body, object input",
  ]);
  const refused = await dispatch(request("PATCH", "/realm/r?b", {}));
  expect([refused.status, refused.reason, Object.keys(refused.headers)]).toEqual([
    429,
    "b says no",
    ["x-a", "x-b", "content-type"],
  ]);
});

test.for<[string, string[], number | undefined]>([
  ["text/html, Application/JSON ; Q=0.5", ["application/json"], 0.5],
  ["gzip;q=0, *", ["gzip", "*"], 0],
  ["br, *;q=.1", ["gzip", "*"], 0.1],
  ["text/plain;charset=utf-8", ["text/plain"], 1],
  ["", ["*/*"], undefined],
])("in %j, %j weighs %s", ([header, candidates, weight]) => {
  expect(weightIn(header, ...candidates)).toBe(weight);
});

test.for<[unknown, unknown, unknown]>([
  [
    { a: 1, b: 2 },
    { a: null, c: 3 },
    { b: 2, c: 3 },
  ],
  [{ a: { b: 1, c: null } }, { a: { d: { e: null } } }, { a: { b: 1, c: null, d: {} } }],
  [{ a: [1] }, { a: [2] }, { a: [2] }],
  ["text", { a: 1 }, { a: 1 }],
])("%j with the merge patch %j is %j", ([target, patch, wanted]) => {
  expect(mergePatch(target, patch)).toEqual(wanted);
});
