import { noContract } from "../../common/contract/no-contract.js";
import { withPosition } from "../../common/input/input-error.js";
import type { User } from "../../common/input/user.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { Warning } from "../documents/problems.js";
import { loadContractModel } from "./load-model.js";
import { type ContractOptions, resolveConfig } from "./resolve-config.js";

export interface LoadedContract {
  contract: Contract;
  /** The path of the contract's fixtures file. */
  fixtures: string | undefined;
  /** How many made-up records a mock starts each collection with. */
  populate?: number;
  /** Whether a mock's streams carry changes in place of samples. */
  live?: boolean;
  /** The top of a mock's directory. */
  ldapSuffix?: string;
  /** The path of the file with a mock's handlers. */
  handlers?: string;
  /** Who a mock with `auth` lets in. */
  users: User[] | undefined;
  /** Why the contract has its dialect, as words that continue "because". */
  dialectReason?: string;
  /** Flaws that were read past, each with its file, line and column. */
  warnings: string[];
}

/** Reads a contract's documents into the model that `startMock` and `verify` take. */
export async function loadContract(options: ContractOptions = {}): Promise<LoadedContract> {
  const config = resolveConfig(options, true);
  const { contract, warnings, dialectReason } =
    config.openapi.length + config.asyncapi.length > 0
      ? await loadContractModel(config)
      : { contract: noContract, warnings: [], dialectReason: undefined };
  return {
    contract,
    fixtures: config.fixtures,
    ...(config.populate !== undefined && { populate: config.populate }),
    ...(config.live !== undefined && { live: config.live }),
    ...(config.ldapSuffix !== undefined && { ldapSuffix: config.ldapSuffix }),
    ...(config.handlers !== undefined && { handlers: config.handlers }),
    users: config.users,
    dialectReason,
    warnings: warnings.map(formatWarning),
  };
}

export function formatWarning({ message, position }: Warning): string {
  return withPosition(`warning: ${message}`, position);
}
