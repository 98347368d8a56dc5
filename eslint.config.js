import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const layers = ["cli", "generator", "mock", "conformance", "runtime", "generated", "test"];
const entryPoints = { generator: "livespec", mock: "livespec/mock", conformance: "livespec/conformance" };

/** Lets the files import from their own folder and the listed ones, statically or dynamically, and from no other. */
function importsOf(files, allowed, more = []) {
  const folders = layers.filter((layer) => !allowed.includes(layer));
  const names = [...folders.flatMap((layer) => entryPoints[layer] ?? []), "livespec/(subman|semp|ditto)"];
  const regex = `^(\\.\\./)+(${folders.join("|")})/|^(${names.join("|")})$`;
  const message = `Imports run one way: this file may use only ${allowed.join(", ")}.`;
  const selector = `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002F")}/]`;
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }, ...more] }],
      "no-restricted-syntax": ["error", { selector, message }],
    },
  };
}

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
  importsOf(["cli/**"], ["cli", "generator", "mock", "conformance", "runtime"]),
  importsOf(["generator/**"], ["generator", "runtime"]),
  importsOf(["mock/**"], ["mock", "runtime"]),
  // The control routes are served from their own generated contract, and the console calls them with its client.
  importsOf(["mock/control/**", "mock/console/**"], ["mock", "runtime", "generated"]),
  importsOf(["conformance/**"], ["conformance", "runtime"]),
  importsOf(["runtime/**"], ["runtime"]),
  importsOf(
    ["runtime/client/**"],
    ["runtime"],
    [{ regex: "^node:|^\\.\\./(server|input|validation)/", message: "The client runs in browsers too." }],
  ),
);
