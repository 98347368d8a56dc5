import { type Role, rolesIn } from "../../common/contract/roles.js";
import type { Channel, Contract, DialectName, Operation } from "../../runtime/contract/contract.js";
import { allChannelsOf } from "../../runtime/contract/messages.js";
import type { ContractFindings, Finding, Findings } from "../model/findings.js";
import { pagingKeys, sortKeys } from "./rules/paging.js";
import { queryParameters } from "./rules/parameters.js";

/** What was inferred for one thing, and where an `x-livespec` for it goes. */
export interface Explained {
  /** For an overlay. Absent where the documents have no such place. */
  target?: string;
  findings: Finding[];
}

export interface ExplainedCollection extends Explained {
  path: string;
  itemPath: string;
}

export interface ExplainedOperation extends Explained {
  name: string;
  method: string;
  path: string;
  collection?: string;
  role: Role | "none";
  /** A listing's query parameters that change nothing. */
  ignoredParameters: string[];
}

export interface ExplainedChannel extends Explained {
  name: string;
  address: string;
  events: string[];
  /** Besides its stream. */
  transports: string[];
  /** Those that are bound to changes, or that `x-livespec` unbinds. */
  messages: (Explained & { event: string })[];
  /** Absent where the mock does not serve it. */
  stream?: { operation: string; request: string; format: string; collection?: string };
}

export interface Explanation {
  title: string;
  version: string;
  dialect: { name: DialectName; reason: string };
  collections: ExplainedCollection[];
  operations: ExplainedOperation[];
  channels: ExplainedChannel[];
}

export function explanationOf(contract: Contract, dialectReason: string, findings: ContractFindings): Explanation {
  const { title, version, dialect, collections, operations } = contract;
  const roles = rolesIn(collections);
  return {
    title,
    version,
    dialect: { name: dialect, reason: dialectReason },
    collections: collections.map(({ path, itemPath }) => ({
      path,
      itemPath,
      ...explained(findings.collections.get(path)),
    })),
    operations: operations.map((operation) => {
      const { name, method, path } = operation;
      const { role = "none", collection } = roles.get(name) ?? {};
      const own = findings.operations.get(name);
      const ignoredParameters = own?.wasAskedFor("filters") ? ignoredBy(operation) : [];
      return { name, method, path, collection: collection?.path, role, ignoredParameters, ...explained(own) };
    }),
    channels: allChannelsOf(contract).map((channel) => ({
      name: channel.name,
      address: channel.address,
      events: [...new Set(channel.messages.map(({ event }) => event))],
      stream: streamOf(channel, contract),
      transports: channel.transports ?? [],
      messages: channel.messages.flatMap((message, index) => {
        const own = findings.messages.get(`${channel.name} ${index}`);
        return own && own.all.length > 0 ? { event: message.event, ...explained(own) } : [];
      }),
      ...explained(findings.channels.get(channel.name)),
    })),
  };
}

function explained(findings: Findings | undefined): Explained {
  const keys = findings?.holders[0]?.path ?? [];
  const step = (key: string | number): string =>
    /^[a-z]\w*$/i.test(String(key))
      ? `.${key}`
      : `['${JSON.stringify(String(key)).slice(1, -1).replace(/\\"/g, '"').replaceAll("'", "\\'")}']`;
  const isReachable =
    keys[0] === "paths" || keys[0] === "channels" || keys[0] === "components" || keys[0] === "webhooks";
  return { target: isReachable ? `$${keys.map(step).join("")}` : undefined, findings: findings?.all ?? [] };
}

function ignoredBy(operation: Operation): string[] {
  const { paging = {}, sort = {}, filters = {} } = operation;
  const used = [
    ...pagingKeys.map((key) => paging[key]),
    ...sortKeys.map((key) => sort[key]),
    Object.keys(filters),
  ].flat();
  const isUsed = (name: string): boolean => used.some((each) => each === name || each?.startsWith(`${name}[`));
  return queryParameters(operation).flatMap(({ name }) => (isUsed(name) ? [] : name));
}

function streamOf({ name, stream }: Channel, { operations, collections }: Contract): ExplainedChannel["stream"] {
  const operation = operations.find((each) => each.name === stream?.operation);
  if (!stream || !operation) return undefined;
  const query = new URLSearchParams(stream.selector).toString();
  return {
    operation: operation.name,
    request: `${operation.method} ${operation.path}${query && `?${query}`}`,
    format: stream.lineTypes ? "JSON lines" : "Server-Sent Events",
    collection: collections.find(({ channel }) => channel === name)?.path,
  };
}
