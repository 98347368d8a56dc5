import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { layersRule } from "./eslint.layers.js";

export default defineConfig(
  { ignores: ["dist/", "coverage/", "test/release/*/recorded/"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    ignores: ["test/", "test/**", "*.config.ts", "generated/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-generated-empty-object-type": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true, allowBoolean: true }],
    },
  },
  { files: ["test/**/*.ts", "*.config.ts", "generated/**/*.ts"], extends: [tseslint.configs.recommended] },
  { files: ["test/**/*.ts"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  {
    files: ["{cli,common,conformance,generator,mock,proxy,runtime}/**/*.ts"],
    plugins: { livespec: { rules: { layers: layersRule } } },
    rules: { "livespec/layers": "error" },
  },
);
