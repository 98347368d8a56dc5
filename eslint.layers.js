import { dirname, relative, resolve, sep } from "node:path";

/**
 * The parts of each folder, lowest first. A part may import from itself and from the rows before its own, so no two
 * folders can import each other. `*` stands for any other part, and two such parts may not import each other.
 */
const layers = {
  "": ["runtime", "common generated", "generator mock conformance", "proxy", "cli"],
  runtime: [
    "base",
    "contract",
    "validation",
    "wire",
    "client streams",
    "http brokers",
    "node web dialects",
    "sockets webhooks",
    "server",
    "fastify",
    "index",
  ],
  "runtime/dialects": ["*", "registry"],
  common: ["ber contract dialects events patch", "input sample"],
  generator: ["documents", "model", "inference", "dialects emit diff", "cache", "load", "index"],
  "generator/dialects": ["dialect", "*", "registry"],
  mock: ["state", "world", "edges", "dialects", "auth console handlers", "control", "server", "index"],
  "mock/state": ["directory matching", "resources", "sync ldap", "fixtures", "upstream"],
  "mock/edges": ["http ldap", "*"],
  "mock/dialects": ["dialect", "*", "registry"],
  conformance: ["results", "wire", "runner", "suites reporters", "verify", "index"],
  "conformance/suites": ["syncrepl", "*", "registry"],
  proxy: ["relay", "checks", "record", "exchange", "start-proxy"],
};

/** Only these may import `generated/`: the control routes and the console are built on their own contract's code. */
const usersOfGenerated = /^mock\/(control|console)\//;
const inBrowsers = /^runtime\/((base|contract|client)\/|wire\/(encode|coerce|charset))/;
/** The client runs in browsers too, and the core under any framework. */
const forbiddenPackages = [
  { from: /^runtime\/validation\//, name: /^node:/ },
  { from: inBrowsers, name: /^(node:|ajv|fastify)/ },
  { from: /^(?!runtime\/(fastify\/|index))/, name: /^fastify/ },
];
const entryPoints = {
  "": "generator",
  client: "runtime/client",
  validation: "runtime/validation",
  brokers: "runtime/brokers",
  runtime: "runtime",
  server: "runtime/server",
  mock: "mock",
  webhooks: "runtime/webhooks",
  conformance: "conformance",
};

function problemWith(file, name) {
  const [, entry] = /^livespec(?:\/(\w+).*)?$/.exec(name) ?? [undefined, null];
  if (entry === null && !name.startsWith(".")) {
    const isForbidden = forbiddenPackages.some((rule) => rule.from.test(file) && rule.name.test(name));
    return isForbidden ? `${dirname(file)} must work without ${name}.` : undefined;
  }
  const target =
    entry === null
      ? pathFromRoot(resolve(import.meta.dirname, dirname(file), name))
      : `${entryPoints[entry ?? ""] ?? "generated"}/index`;
  if (target.startsWith("generated/") && !usersOfGenerated.test(file))
    return "Only the control routes and the console use generated/.";
  if (inBrowsers.test(file) && /^runtime\/(validation\/|wire\/(decode|http-error))/.test(target))
    return "The client must stay small, so it has no validator.";

  const [from, to] = [file, target].map((path) => path.replace(/\.[jt]s$/, "").split("/"));
  const depth = from.findIndex((part, index) => part !== to[index]);
  const folder = from.slice(0, depth).join("/");
  const rows = layers[folder]?.map((row) => row.split(" "));
  if (!rows) return undefined;
  const rowOf = (part) => rows.findIndex((row) => row.includes(part));
  const [own, other] = [from[depth], to[depth]].map((part) => (rowOf(part) < 0 ? rowOf("*") : rowOf(part)));
  if (other >= 0 && other < own) return undefined;
  return `${from[depth]} may not import ${to[depth]}. The layers of ${folder}/ are: ${layers[folder].join(" < ")}.`;
}

function pathFromRoot(path) {
  return relative(import.meta.dirname, path).replaceAll(sep, "/");
}

export const layersRule = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === "string" && problemWith(pathFromRoot(context.filename), source.value);
      if (message) context.report({ node: source, message });
    };
    const kinds = [
      "ImportDeclaration",
      "ImportExpression",
      "ExportAllDeclaration",
      "ExportNamedDeclaration",
      "TSImportType",
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};
