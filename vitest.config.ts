import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    // Generated code imports the package by name, and must get the same modules as the tests.
    alias: [
      { find: /^livespec$/, replacement: source("generator/index.ts") },
      { find: /^livespec\/client$/, replacement: source("runtime/client/index.ts") },
      { find: /^livespec\/(runtime|mock|conformance)$/, replacement: source("$1/index.ts") },
      { find: /^livespec\/(subman|semp|ditto)$/, replacement: source("generated/$1/index.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    expect: { requireAssertions: true },
    env: { LIVESPEC_CACHE_DIR: source("node_modules/.cache/livespec") },
  },
});
