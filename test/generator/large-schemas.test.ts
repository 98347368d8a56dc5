import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../generator/index.js";
import { apiAt } from "../support/api.js";
import { compile } from "../support/compile.js";
import { json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { createProject } from "../support/project.js";

const numbered = (length: number, prefix: string, make: (index: number) => object) =>
  Object.fromEntries(Array.from({ length }, (_, index) => [prefix + index, make(index)]));
const echo = (operationId: string, name: string) => ({
  post: { operationId, requestBody: json(ref(name)), responses: { 200: json(ref(name)) } },
});
const link = (index: number) =>
  object({ id: { ...text, readOnly: true }, name: text, next: ref(`Link${(index + 1) % 400}`) });
const document = openapi(
  { "/ring": echo("ring", "Link0"), "/wide": echo("wide", "Wide"), "/pay": echo("pay", "Payment") },
  {
    ...numbered(400, "Link", link),
    Wide: object(numbered(2500, "p", () => text)),
    Payment: object({ amount: { type: "number", multipleOf: 0.01 } }),
  },
);

async function expectVerdicts({ post }: Pick<ReturnType<typeof apiAt>, "post">) {
  const outcome = async (path: string, body: object) => {
    const answer = await post(path, body);
    return answer.status === 400 ? answer.body.detail : answer.status;
  };
  expect(await outcome("/ring", { next: { next: { name: "a" } } })).toBe(200);
  expect(await outcome("/ring", { next: { next: { name: 1 } } })).toContain("next.next.name must be of type string");
  expect(await outcome("/wide", { p0: "a", p2499: "b" })).toBe(200);
  expect(await outcome("/wide", { p2499: 1 })).toContain("p2499 must be of type string");
  expect(await outcome("/pay", { amount: 20000000.01 })).toBe(200);
  expect(await outcome("/pay", { amount: 20000000.015 })).toContain("must be multiple of 0.01");
}

test("the mock checks a ring of 400 schemas, an object of 2,500 fields and a large amount", async () => {
  await expectVerdicts(await mockOf(document));
});

test("so does a generated server, and its code compiles", async () => {
  const project = createProject({ "api.json": JSON.stringify(document) });
  await generate({ contract: project.path("api.json"), out: project.path("api") });
  const { createServer } = await import(project.path("api/server.ts"));
  const reply = ({ body }: { body: unknown }) => ({ status: 200, body });
  const server = await createServer({ ring: reply, wide: reply, pay: reply });
  onTestFinished(() => server.close());
  await expectVerdicts(apiAt(await server.listen({ port: 0, host: "127.0.0.1" })));
  expect(await compile(project)).toBe("");
});
