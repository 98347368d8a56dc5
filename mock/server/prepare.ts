import { noContract } from "../../common/contract/no-contract.js";
import { InputError } from "../../common/input/input-error.js";
import { maxPopulate } from "../../common/input/input-limits.js";
import { preview } from "../../runtime/base/json.js";
import { contractRevision } from "../../runtime/contract/upgrade-contract.js";
import type { DialectModule } from "../dialects/dialect.js";
import { dialects } from "../dialects/registry.js";
import { type HandlerSet, loadHandlers } from "../handlers/load-handlers.js";
import { ResourceTree } from "../state/resources/resource-tree.js";
import type { BackendOptions } from "../world/open-backend.js";
import type { MockOptions } from "./mock-options.js";

/** What a mock and all its sandboxes share, until a reload. */
export interface Prepared extends Pick<DialectModule, "createDialect">, Pick<BackendOptions, "addRecords"> {
  options: MockOptions;
  tree: ResourceTree;
  handlers: HandlerSet;
}

export async function prepare(options: MockOptions): Promise<Prepared> {
  const { contract, populate: count = 0, seed = 1, onWarning } = options;
  const { createDialect, canonicalPath, upgrade, populate } = await dialects[contract.dialect]();
  if (!Number.isInteger(count) || count < 0 || count > maxPopulate)
    throw new InputError(`populate must be a whole number from 0 to ${maxPopulate}, but is ${preview(count)}.`);
  if (count > 0 && contract === noContract)
    throw new InputError("Made-up records need a contract that describes them, so an LDIF mock cannot populate.");
  if (count > 0 && !populate)
    throw new InputError(
      `The ${contract.dialect} dialect has rules that made-up records would break, so it cannot populate. Use --fixtures.`,
    );
  if (options.dynamic && !populate)
    throw new InputError(
      `The ${contract.dialect} dialect has rules that random data would break, so it cannot be dynamic.`,
    );
  const current = upgrade && contract.revision !== contractRevision ? await upgrade(contract) : contract;
  const addRecords: Prepared["addRecords"] = (writer) =>
    populate?.(writer, count, seed).forEach((warning) => onWarning?.(warning));
  return {
    options,
    createDialect,
    handlers: await loadHandlers(options.handlers, current),
    tree: new ResourceTree(current, canonicalPath),
    addRecords: count > 0 ? addRecords : undefined,
  };
}
