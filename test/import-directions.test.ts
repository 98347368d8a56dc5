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
  ["mock/b.ts", 'import "../runtime/index.js";', false],
  ["cli/b.ts", 'import "../mock/index.js";', false],
] as const)("in %s, the linter refuses %s: %s", async ([filePath, code, isRefused]) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.some(({ ruleId }) => ruleId?.startsWith("no-restricted"))).toBe(isRefused);
});
