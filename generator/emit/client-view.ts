import { digestContract } from "../../runtime/client/digest/digest-contract.js";
import { isForm } from "../../runtime/client/digest/digest-schemas.js";
import type { ClientContract } from "../../runtime/contract/client-contract.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { socketsOf } from "../../runtime/contract/sockets.js";
import { printData } from "./print-data.js";

/** The run-time half of `client.ts`. Apart from `hasMirroredCollections`, its members are code as text. */
export interface ClientView {
  features: string[];
  hasMirroredCollections: boolean;
  /** Values that several operations have in common, each after those that it uses. */
  shared: { name: string; value: string; type: string }[];
  operations: string[];
  basePath: string;
  streams: string;
  channels: string;
  collections: string;
  schemas: string;
}

export function clientView(whole: Contract): ClientView {
  const contract = digestContract(whole);
  const shared = new Map<string, ClientView["shared"][number]>();
  const share = (kind: string, value: string, type = `Operation["${kind}"]`): string => {
    const entry = shared.get(kind + value) ?? { name: `${kind}${shared.size + 1}`, value, type };
    shared.set(kind + value, entry);
    return entry.name;
  };
  const line = (value: unknown): string => printData(value, Infinity);
  const operations = contract.operations.map(({ name, method, path, responses, ...rest }) => {
    const byStatus = Object.entries(responses).map(
      ([status, each]) => `${line(status)}: ${share("response", line(each), 'Operation["responses"][string]')}`,
    );
    const members = [
      ...Object.entries({ name, method, path }).map(([key, value]) => `${key}: ${line(value)}`),
      ...Object.entries<unknown>(rest).flatMap(([key, value]) => (value ? `${key}: ${share(key, line(value))}` : [])),
      `responses: ${share("responses", `{${byStatus.join(", ")}}`)}`,
    ];
    return `{ ${members.join(", ")} }`;
  });
  const member = (value: unknown): string => printData(value).replaceAll("\n", "\n  ");
  return {
    features: featuresOf(contract),
    hasMirroredCollections: contract.collections.length > 0,
    shared: [...shared.values()],
    operations,
    basePath: line(contract.basePath),
    streams: member(contract.streams),
    channels: member(contract.channels),
    collections: member(contract.collections),
    schemas: member(contract.schemas),
  };
}

/** A bundler leaves out the code of the others. */
function featuresOf(contract: ClientContract): string[] {
  const { operations, streams } = contract;
  const contents = operations.flatMap(({ body, responses }) => [body, ...Object.values(responses)]);
  const used = {
    forms: contents.some((each) => Object.keys(each?.content ?? {}).some(isForm)),
    pages: operations.some(({ paging }) => paging),
    streams: streams.length > 0,
    lines: streams.some(({ stream }) => stream?.lineTypes),
    sockets: socketsOf(contract).length > 0,
  };
  return Object.entries(used).flatMap(([name, isUsed]) => (isUsed ? name : []));
}
