import type { Position } from "../../common/input/input-error.js";
import { memoizeByObject } from "../../runtime/base/memoize.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { Cursor } from "../documents/cursor.js";
import { formatWarning } from "./load-contract.js";
import { readModel } from "./read-model.js";
import { type ContractOptions, resolveConfig } from "./resolve-config.js";

export interface PlacedContract {
  contract: Contract;
  /** Where the documents have one of the contract's operations, channels or schemas. */
  placeOf: (part: object) => Position | undefined;
  /** All that the contract was read from. */
  files: string[];
  warnings: string[];
}

/** It reads the documents afresh, since the cache keeps no places. */
export async function loadWithPlaces(options: ContractOptions): Promise<PlacedContract> {
  const { model, findings, asRead } = await readModel(resolveConfig(options));
  const { contract } = model;
  const cursors = new WeakMap<object, Cursor | undefined>();
  // The contract is a copy of what was read, so the two can be walked side by side.
  const pair = (original: unknown, copy: unknown): void => {
    if (typeof original !== "object" || original === null || typeof copy !== "object" || copy === null) return;
    const cursor = Cursor.of(original);
    if (cursor) cursors.set(copy, cursor);
    for (const [key, member] of Object.entries(original)) pair(member, Reflect.get(copy, key));
  };
  pair(asRead, contract);
  for (const operation of contract.operations) cursors.set(operation, findings.ofOperation(operation).holders[0]);
  for (const channel of contract.channels) cursors.set(channel, findings.channels.get(channel.name)?.holders[0]);
  return {
    contract,
    placeOf: memoizeByObject((part: object) => cursors.get(part)?.position("key")),
    files: Object.keys(model.sources),
    warnings: model.warnings.map(formatWarning),
  };
}
