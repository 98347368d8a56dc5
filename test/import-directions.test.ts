import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { repoRoot } from "./support/project.js";

const eslint = new ESLint({ cwd: repoRoot, overrideConfig: tseslint.configs.disableTypeChecked });

test.for([
  ["conformance/a/b.ts", 'import "../../mock/index.js";', true],
  ["conformance/b.ts", 'await import("livespec/mock");', true],
  ["mock/b.ts", 'export * from "../generator/index.js";', true],
  ["generator/b.ts", 'import "livespec/subman";', true],
  ["runtime/b.ts", 'await import("../cli/main.js");', true],
  ["runtime/client/b.ts", 'import "node:fs";', true],
  ["runtime/client/b.ts", 'import "../validation/validator.js";', true],
  ["runtime/http/b.ts", 'import type { FastifyReply } from "fastify";', true],
  ["runtime/http/b.ts", 'import "../dialects/registry.js";', true],
  ["runtime/http/b.ts", 'import "../../common/input/read-text.js";', true],
  ["mock/state/sync/b.ts", 'import "../../world/faults.js";', true],
  ["mock/state/directory/b.ts", 'import "../resources/address.js";', true],
  ["mock/edges/ldap/b.ts", 'import "../http/cors.js";', true],
  ["mock/dialects/semp/b.ts", 'import "../ditto/call.js";', true],
  ["mock/dialects/semp/b.ts", 'import "../../../generated/semp/contract.js";', true],
  ["mock/server/b.ts", 'import "../loose.js";', true],
  ["generator/model/b.ts", 'import "../inference/infer-behaviour.js";', true],
  ["conformance/wire/b.ts", 'import "../runner/check.js";', true],
  ["mock/dialects/semp/b.ts", 'import "../dialect.js";', false],
  ["mock/control/b.ts", 'import "../world/world.js";', false],
  ["mock/b.ts", 'import "../runtime/index.js";', false],
  ["mock/b.ts", 'import "../proxy/start-proxy.js";', true],
  ["cli/b.ts", 'import "../mock/index.js";', false],
] as const)("in %s, the linter refuses %s: %s", async ([filePath, code, isRefused]) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.some(({ ruleId }) => ruleId === "livespec/layers")).toBe(isRefused);
});
