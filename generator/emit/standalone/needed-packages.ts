import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../../common/input/package-root.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { essenceOf } from "../../../runtime/contract/media.js";
import { socketsOf } from "../../../runtime/contract/sockets.js";
import { repeatsAmbiguously } from "../../../runtime/validation/pattern.js";

export interface NeededPackages {
  /** The part of the code that needs them. */
  for: string;
  /** Each as `name@range`. */
  install: string[];
}

const brokerClients = { mqtt: "mqtt", amqp: "amqplib", kafka: "kafkajs" } as const;

/** What standalone code for a contract imports, in the versions that livespec itself runs with. */
export function neededPackages(contract: Contract): NeededPackages[] {
  const { operations, channels } = contract;
  const takesXml = operations.some(({ body }) =>
    Object.keys(body?.content ?? {}).some((type) => essenceOf(type).endsWith("xml")),
  );
  const needs = {
    "the server and validators": [
      "ajv",
      "ajv-formats",
      ...(takesXml ? ["@rgrove/parse-xml"] : []),
      ...(hasSlowPattern(contract) ? ["re2js"] : []),
    ],
    "fastify.ts": ["fastify"],
    "WebSockets in Node": socketsOf(contract).length > 0 ? ["ws"] : [],
    "brokers.ts": Object.entries(brokerClients).flatMap(([transport, name]) =>
      channels.some(({ transports }) => transports?.some((each) => each === transport)) ? name : [],
    ),
  };
  const { dependencies, peerDependencies } = JSON.parse(
    readFileSync(join(packageRoot, "package.json"), "utf8"),
  ) as Record<"dependencies" | "peerDependencies", Record<string, string>>;
  const withRange = (name: string): string => `${name}@${dependencies[name] ?? peerDependencies[name] ?? "latest"}`;
  return Object.entries(needs).flatMap(([part, names]) =>
    names.length > 0 ? { for: part, install: names.map(withRange) } : [],
  );
}

function hasSlowPattern(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return Object.entries(value).some(([key, member]) =>
    typeof member === "string" ? key === "pattern" && repeatsAmbiguously(member) : hasSlowPattern(member),
  );
}
