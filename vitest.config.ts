import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** They open no socket and start no process. */
const unit = [
  "test/unit/**/*.test.ts",
  "test/**/{parsers,codecs}.test.ts",
  "test/conformance/{check-list,sse-parser}.test.ts",
  "test/generator/{config-schema,documents}.test.ts",
  "test/runtime/{sample,shortcuts}.test.ts",
  "test/specs/semp.test.ts",
  "test/import-directions.test.ts",
];
/** The package as a user gets it: installed, following the manual, and after an upgrade. */
const release = ["test/{install,docs,release}/**/*.test.ts"];
/** Vendors' own SDKs against the mock of their contracts. */
const sdks = ["test/sdks/**/*.test.ts"];
/** Real brokers and their own clients, which take a while to start. */
const brokers = ["test/brokers/**/*.test.ts"];
/** Pages in Chromium. */
const browser = [
  "test/mock/{console,console-contract,console-front-ends,websocket-browser}.test.ts",
  "test/mock/events/event-source.test.ts",
  "test/channels/generated-code.test.ts",
];
/** They replace Node's resolver, so they need a process of their own. */
const webhooks = ["test/mock/webhooks.test.ts"];

/** The same checks over many seeds, planted faults or large contracts. */
const sweeps = [
  "test/conformance/{seeds,planted-faults,sound-servers,events-library,prism,own-contracts,corpus-script}.test.ts",
  "test/{conformance,generator}/any-contract.test.ts",
  "test/cli/vendor-documents.test.ts",
  "test/generator/{any-flaw,schema-types}.test.ts",
  "test/mock/semp/vendor.test.ts",
];

const isolated = { webhooks, sweeps, release, sdks, brokers, browser };

const project = (name: string, include: string[], exclude: string[] = []) => ({
  extends: true as const,
  // The everyday tests share their workers. Loading the source anew for each file would add a third to their time.
  test: { name, include, exclude: [...defaultExclude, ...exclude], isolate: name in isolated },
});

export default defineConfig({
  resolve: {
    // Generated code imports the package by name, and must get the same modules as the tests.
    alias: [
      { find: /^livespec$/, replacement: source("generator/index.ts") },
      { find: /^livespec\/(client|validation|brokers|webhooks|server)$/, replacement: source("runtime/$1/index.ts") },
      { find: /^livespec\/(runtime|mock|conformance)$/, replacement: source("$1/index.ts") },
      { find: /^livespec\/(subman|semp|ditto)$/, replacement: source("generated/$1/index.ts") },
    ],
  },
  test: {
    projects: [
      project("unit", unit, release),
      project("integration", ["test/**/*.test.ts"], [...unit, ...Object.values(isolated).flat()]),
      ...Object.entries(isolated).map(([name, include]) => project(name, include)),
    ],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    unstubEnvs: true,
    experimental: { fsModuleCache: true },
    expect: { requireAssertions: true },
    env: { LIVESPEC_CACHE_DIR: source("node_modules/.cache/livespec") },
  },
});
